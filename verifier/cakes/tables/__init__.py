"""Tables of values, read in stages. Each runs once, and none goes back to an earlier one.

1. Bytes or objects become a `grid.Grid` of text, in `text`, `workbooks` or `records`.
2. `table.typed` makes a `cells.Cell` of each different text, which knows what it is by itself.
3. `layout.layout_of` finds what each row and column is, with `headers`, `entries`, `ways`, `strays` and
   `order`, and what each cell is worth, with `values`.
4. `cake.cake_of` follows the layout to a cake, with its scale from `headings` and its sign from `costs`.

`flags.Evidence` carries what the user settled, and gathers the notes and doubts. The words are in words.txt.
"""
