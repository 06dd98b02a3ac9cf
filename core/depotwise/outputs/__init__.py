"""Maps and files made from plans."""
