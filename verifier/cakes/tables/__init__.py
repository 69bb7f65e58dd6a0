"""Tables of values, read in three steps.

1. `text`, `workbooks` or `records` makes a `grid.Table` of cells, and says nothing of their meaning.
2. `survey` finds its `layout.Layout`: what each row and column is, and on what evidence.
3. `slices` or `segments` follows the layout to a cake, and guesses no more.
"""
