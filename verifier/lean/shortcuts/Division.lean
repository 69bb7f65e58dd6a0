namespace Fast

/-! The kernel remembers the value of each term that it has met. Segments are taken apart before they
are compared, so that agents who have the same slices share that work. -/

noncomputable def le (a b : Rat) : Bool := Int.mul a.num (.ofNat b.den) ≤ Int.mul b.num (.ofNat a.den)

theorem le_iff (a b : Rat) : le a b ↔ a ≤ b := by
  rw [Rat.le_iff]; exact decide_eq_true_iff

noncomputable def follows (a start stop : Rat) : Bool := start = a && le start stop

noncomputable def tile (b : Rat) (l : List Interval) : Rat → Bool :=
  l.rec (fun a => a = b) fun X _ rest a => X.rec fun start stop => follows a start stop && rest stop

theorem tile_iff (a b l) : Tile a b l ↔ tile b l a := by
  induction l generalizing a with
  | nil => exact (decide_eq_true_iff (p := a = b)).symm
  | cons X l ih =>
    refine .trans ?_ (Bool.and_eq_true_iff (x := follows a X.start X.stop) (y := tile b l X.stop)).symm
    rw [follows, Bool.and_eq_true, decide_eq_true_iff, le_iff, ← ih, and_assoc]; rfl

/-! Most segments miss a piece or lie inside it, and then need little arithmetic. -/

noncomputable def misses (X I : Interval) : Bool :=
  I.rec fun start stop => (le stop X.start).rec (le X.stop start) true

noncomputable def width (X I : Interval) : Rat :=
  I.rec fun start stop => bif le X.start start && le stop X.stop && le start stop then stop - start
    else max 0 (min stop X.stop - max start X.start)

noncomputable def integral (A : Agent) (X : Interval) : Rat :=
  A.valuation.rec 0 fun s _ sum => s.rec fun I density =>
    (misses X I).rec (Rat.add (Rat.mul density (width X I)) sum) sum

theorem value_eq (A X) : value A X = integral A X := by
  have step (I : Interval) (density sum : Rat) :
      density * max 0 (min I.stop X.stop - max I.start X.start) + sum
        = (misses X I).rec (density * width X I + sum) sum := by
    have apart : misses X I = (le I.stop X.start || le X.stop I.start) := by
      dsimp only [misses]; cases le I.stop X.start <;> rfl
    cases missed : misses X I
    · refine congrArg (density * · + sum) ?_
      simp only [width, Bool.cond_eq_ite, Bool.and_eq_true, le_iff]
      grind
    · rw [apart, Bool.or_eq_true, le_iff, le_iff] at missed
      rw [show max 0 (min I.stop X.stop - max I.start X.start) = 0 by grind, Rat.mul_zero, Rat.zero_add]
  unfold value integral
  induction A.valuation with
  | nil => rfl
  | cons s l ih => exact (congrArg _ ih).trans (step ..)

end Fast
