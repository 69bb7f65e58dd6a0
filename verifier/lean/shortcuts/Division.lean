namespace Fast

def le (a b : Rat) : Bool := Int.mul a.num (.ofNat b.den) ≤ Int.mul b.num (.ofNat a.den)

theorem le_iff (a b : Rat) : le a b ↔ a ≤ b := by
  rw [Rat.le_iff]; exact decide_eq_true_iff

def tile (b : Rat) (l : List Interval) : Rat → Bool :=
  l.rec (fun a => a = b) fun X _ rest a => X.start = a && le X.start X.stop && rest X.stop

theorem tile_iff (a b l) : Tile a b l ↔ tile b l a := by
  induction l generalizing a <;> simp_all [Tile, tile, le_iff, and_assoc]

/-- Most segments miss a piece or lie inside it, and then need little arithmetic. -/
def addSegment (X : Interval) (s : Segment) (sum : Rat) : Rat :=
  bif le s.stop X.start || le X.stop s.start then sum
  else bif le X.start s.start && le s.stop X.stop && le s.start s.stop
  then s.density * (s.stop - s.start) + sum
  else s.density * max 0 (min s.stop X.stop - max s.start X.start) + sum

def integral (A : Agent) (X : Interval) : Rat := A.valuation.rec 0 fun s _ sum => addSegment X s sum

theorem value_eq (A X) : value A X = integral A X := by
  unfold value integral
  induction A.valuation with
  | nil => rfl
  | cons s l ih =>
    simp only [List.map_cons, List.sum_cons, ih]
    generalize (l.rec 0 fun s _ sum => addSegment X s sum : Rat) = sum
    simp only [addSegment, Bool.cond_eq_ite, Bool.or_eq_true, Bool.and_eq_true, le_iff]
    split
    · rw [show max 0 (min s.stop X.stop - max s.start X.start) = 0 by grind]; grind
    split
    · rw [show max 0 (min s.stop X.stop - max s.start X.start) = s.stop - s.start by grind]
    · rfl

end Fast
