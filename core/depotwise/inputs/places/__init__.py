"""Coordinates and geocoding."""
