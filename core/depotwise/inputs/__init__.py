"""From bytes to a case.

Each stage imports only those before it: `files`, `fields`, `tables`, `places`, `shapes`, then the modules
here. All may use `findings` and `options`.
"""
