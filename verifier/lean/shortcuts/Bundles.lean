def worth (slices : List Slice) (i : Nat) (X : Interval) : Fraction :=
  slices.rec nothing fun s _ => s.rec fun I densities => entry densities 0 i (accrued X I)

theorem holds_worth (slices : List Slice) (i X) :
    Holds (worth slices i X) (∑ s ∈ slices, s.densities.getD i 0 * overlap s.toInterval X) :=
  slices.rec holds_nothing fun s l ih => by
    rewrite [show worth (s :: l) i X = _ from congrFun (entry_eq s.densities 0 i (accrued X s.toInterval)) _]
    exact holds_accrued X s.toInterval _ ih

def bundle (C : Cake) (P : List Piece) (i k : Nat) : Rat :=
  P.rec 0 fun p _ sum => (Nat.beq p.owner k).rec sum (Rat.add (lowest (worth C.slices i p.toInterval)) sum)

theorem value_eq (C) (P : List Piece) (i k) : value C P i k = bundle C P i k := by
  have step {b : Bool} {Q} [Decidable Q] {x sum : Rat} : (b = true ↔ Q) →
    (if Q then x else 0) + sum = b.rec sum (x + sum) :=
    b.rec (fun h => by rw [if_neg (mt h.mpr Bool.false_ne_true)]; exact Rat.zero_add _) fun h =>
      by rw [if_pos (h.mp rfl)]
  simp only [value, (holds_worth ..).2]
  exact P.rec rfl fun _ _ ih => (congrArg (Rat.add _) ih).trans (step beq_iff)
