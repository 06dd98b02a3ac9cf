"""What stands behind the names in `depotwise.__all__`. Only those are public."""
