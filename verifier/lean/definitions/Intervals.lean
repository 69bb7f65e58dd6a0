structure Interval where
  (start stop : Rat)

/-- The intervals, from left to right, cover [a, b] with no gap and no overlap. Some may be empty. -/
def Tile (a b : Rat) : List Interval → Prop
  | [] => a = b
  | X :: rest => X.start = a ∧ X.start ≤ X.stop ∧ Tile X.stop b rest
