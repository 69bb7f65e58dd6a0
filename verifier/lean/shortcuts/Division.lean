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

theorem min_le (a b : Rat) : min a b ≤ a ∧ min a b ≤ b :=
  iteInduction (motive := fun c => c ≤ a ∧ c ≤ b) (⟨Rat.le_refl, ·⟩)
    fun h => ⟨Rat.le_total.resolve_left h, Rat.le_refl⟩

theorem le_max (a b : Rat) : a ≤ max a b ∧ b ≤ max a b :=
  iteInduction (motive := fun c => a ≤ c ∧ b ≤ c) (⟨·, Rat.le_refl⟩)
    fun h => ⟨Rat.le_refl, Rat.le_total.resolve_left h⟩

theorem max_left {a b : Rat} (h : b ≤ a) : max a b = a :=
  iteInduction (motive := (· = a)) (Rat.le_antisymm h) fun _ => rfl

theorem width_eq (X I : Interval) : max 0 (min I.stop X.stop - max I.start X.start) = width X I := by
  dsimp only [width]
  cases inside : le X.start I.start && le I.stop X.stop && le I.start I.stop
  · rfl
  rw [Bool.and_eq_true, Bool.and_eq_true, le_iff, le_iff, le_iff] at inside
  rw [max_left inside.1.1, show min I.stop X.stop = I.stop from if_pos inside.1.2]
  exact if_pos ((Rat.le_iff_sub_nonneg ..).mp inside.2)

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
    · exact congrArg (density * · + sum) (width_eq X I)
    rw [apart, Bool.or_eq_true, le_iff, le_iff] at missed
    have empty : min I.stop X.stop ≤ max I.start X.start := missed.elim
      (fun h => Rat.le_trans (min_le ..).1 (Rat.le_trans h (le_max ..).2))
      (fun h => Rat.le_trans (min_le ..).2 (Rat.le_trans h (le_max ..).1))
    have : min I.stop X.stop - max I.start X.start ≤ 0 :=
      Rat.sub_right_le_iff_le_add.mpr ((Rat.zero_add _).symm ▸ empty)
    rw [max_left this, Rat.mul_zero, Rat.zero_add]
  unfold value integral
  induction A.valuation with
  | nil => rfl
  | cons s l ih => exact (congrArg _ ih).trans (step ..)

end Fast
