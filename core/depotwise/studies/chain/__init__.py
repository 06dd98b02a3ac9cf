"""The example `chain`: an invented grocer in real towns, made from a seed."""
