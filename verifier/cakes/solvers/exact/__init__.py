"""Some exactly envy-free connected division: floating point proposes cells, and exact arithmetic decides."""
