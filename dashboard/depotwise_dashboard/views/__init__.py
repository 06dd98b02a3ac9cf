"""One file a view, each with `render(workspace)`."""
