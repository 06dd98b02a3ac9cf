"""Tables whose rows are not simply one retailer or one vehicle type each. One file a shape."""
