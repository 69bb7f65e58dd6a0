"""Tables of values, read in stages. Each runs once, and none goes back to an earlier one.

1. Bytes or objects become a `grid.Grid` of text, in `text`, `workbooks` or `records`.
2. `table.typed` makes a `cells.Cell` of each different text, which knows what it is by itself.
3. `layout.layout_of` finds what each row and column is, and `values` what each cell is worth.
4. `cake.cake_of` follows the layout to a cake.

`flags.Evidence` carries what the user settled, and gathers the notes and doubts. The words are in words.txt.
"""
