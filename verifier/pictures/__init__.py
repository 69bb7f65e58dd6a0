"""Pictures, which need Matplotlib, and the page to send, which does not.

Floating point only places what was computed exactly.
"""
