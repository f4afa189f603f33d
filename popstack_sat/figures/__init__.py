"""Pictures for the terminal, SVG and TikZ."""
