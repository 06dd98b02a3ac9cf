"""Choose distribution centres and routes together when demand is only roughly known."""
