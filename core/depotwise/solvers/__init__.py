"""The methods. Each is a module with `find_routes(problem, settings, monitor) -> Solution`."""
