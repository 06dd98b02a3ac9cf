"""Which sets of depots deserve a routing run."""
