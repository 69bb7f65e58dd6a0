"""The scopes: one instance, enumeration, sampling and symbolic proof."""
