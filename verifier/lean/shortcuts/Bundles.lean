namespace Fast

def tile (b : Rat) (l : List Interval) : Rat → Bool :=
  l.rec (fun a => a = b) fun X _ rest a => X.start = a && X.start ≤ X.stop && rest X.stop

theorem tile_iff (a b l) : Tile a b l ↔ tile b l a := by
  induction l generalizing a <;> simp_all [Tile, tile, and_assoc]

/-- Most slices miss a piece, and then need no arithmetic. -/
def worth (slices : List Slice) (i : Nat) (X : Interval) : Rat :=
  slices.rec 0 fun s _ sum =>
    bif Int.mul s.stop.num X.start.den ≤ Int.mul X.start.num s.stop.den
      || Int.mul X.stop.num s.start.den ≤ Int.mul s.start.num X.stop.den then sum
    else s.densities.getD i 0 * overlap s.toInterval X + sum

theorem worth_eq (slices : List Slice) (i X) :
    ∑ s ∈ slices, s.densities.getD i 0 * overlap s.toInterval X = worth slices i X := by
  unfold worth
  induction slices with
  | nil => rfl
  | cons s l ih =>
    simp only [List.map_cons, List.sum_cons, ih, Bool.cond_eq_ite, Bool.or_eq_true, decide_eq_true_eq]
    split
    · have : s.stop ≤ X.start ∨ X.stop ≤ s.start := by simpa only [Rat.le_iff] using ‹_›
      rw [show overlap s.toInterval X = 0 by grind [overlap], Rat.mul_zero, Rat.zero_add]
    · rfl

def bundle (C : Cake) (P : List Piece) (i k : Nat) : Rat :=
  P.rec 0 fun p _ sum => bif Nat.beq p.owner k then worth C.slices i p.toInterval + sum else sum

theorem value_eq (C P i k) : value C P i k = bundle C P i k := by
  simp only [value, bundle, worth_eq]
  induction P with
  | nil => rfl
  | cons p l ih =>
    simp only [List.map_cons, List.sum_cons, ih, Bool.cond_eq_ite, Nat.beq_eq]
    split <;> simp only [Rat.zero_add]

end Fast
