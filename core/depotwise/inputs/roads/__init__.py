"""Driving distances from an OpenStreetMap extract."""

MAX_ROADS_MB = 500
