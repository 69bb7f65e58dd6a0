"""The picture of a division, which needs Matplotlib, and the page to send, which does not."""
