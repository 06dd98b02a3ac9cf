"""Everything that comes in: the sidebar's upload, and the Data view that shows what was understood."""

from depotwise_dashboard.data.upload import render_upload
from depotwise_dashboard.data.view import render

__all__ = ["render", "render_upload"]
