namespace Duality

variable {α β : Type} {f g : α → Rat} {l : List α}

theorem sum_le (h : ∀ x ∈ l, f x ≤ g x) : ∑ x ∈ l, f x ≤ ∑ x ∈ l, g x := by
  induction l <;> simp_all <;> grind

theorem sum_lt (h : ∀ x ∈ l, f x ≤ g x) (one : ∃ x ∈ l, f x < g x) : ∑ x ∈ l, f x < ∑ x ∈ l, g x := by
  induction l with
  | nil => simp at one
  | cons a l ih => have := @sum_le _ f g l; simp_all; grind

theorem sum_zero : ∑ _ ∈ l, (0 : Rat) = 0 := by induction l <;> simp_all <;> grind

theorem sum_add : ∑ x ∈ l, (f x + g x) = (∑ x ∈ l, f x) + ∑ x ∈ l, g x := by
  induction l <;> simp_all <;> grind

/-- Agent i's value of all that agent k gets, with a weight. -/
structure Term where
  (i k : Nat)
  weight : Rat

/-- What a unit of slice s adds to a sum of terms, if agent k gets it. -/
def gain (terms : List Term) (s : Slice) (k : Nat) : Rat :=
  ∑ t ∈ terms, if k = t.k then t.weight * s.densities.getD t.i 0 else 0

def price (C : Cake) (terms : List Term) (s : Slice) : Rat :=
  (List.range C.agents).foldr (fun k => max (gain terms s k)) (gain terms s 0)

theorem le_max {x : α} (start : Rat) (h : x ∈ l) : f x ≤ l.foldr (fun x => max (f x)) start := by
  induction h <;> simp only [List.foldr_cons] <;> grind

def most (C : Cake) (terms : List Term) (X : Interval) : Rat :=
  ∑ s ∈ C.slices, price C terms s * overlap s.toInterval X

theorem one_piece (terms : List Term) (slices : List Slice) (k : Nat) (X : Interval) :
    ∑ t ∈ terms, t.weight * (if k = t.k then ∑ s ∈ slices, s.densities.getD t.i 0 * overlap s.toInterval X else 0)
      = ∑ s ∈ slices, gain terms s k * overlap s.toInterval X := by
  induction slices with
  | nil => simp [sum_zero]
  | cons s l ih =>
    simp only [List.map_cons, List.sum_cons, ← ih]
    clear ih
    unfold gain
    induction terms <;> simp only [List.map_cons, List.sum_cons, List.map_nil, List.sum_nil] <;> grind

/-- No tiling of [a, b] gives a sum of terms more than if each slice went to whom it adds most. -/
theorem tiling (C : Cake) (terms : List Term) (P : List Piece) (a b : Rat)
    (tiles : Tile a b (P.map (·.toInterval))) (owned : ∀ p ∈ P, p.owner < C.agents) :
    a ≤ b ∧ ∑ t ∈ terms, t.weight * value C P t.i t.k ≤ most C terms ⟨a, b⟩ := by
  induction P generalizing a with
  | nil =>
    obtain rfl : a = b := tiles
    have empty (X) : overlap X ⟨a, a⟩ = 0 := by grind [overlap]
    simp [value, most, empty, sum_zero]
  | cons p P ih =>
    obtain ⟨rfl, long, rest⟩ := tiles
    obtain ⟨within, ih⟩ := ih p.stop rest (by simp_all)
    have joined (X) : overlap X ⟨p.start, b⟩ = overlap X p.toInterval + overlap X ⟨p.stop, b⟩ := by
      grind [overlap]
    have known := owned p (.head _)
    have first : ∑ s ∈ C.slices, gain terms s p.owner * overlap s.toInterval p.toInterval
        ≤ most C terms p.toInterval :=
      sum_le fun s _ => Rat.mul_le_mul_of_nonneg_right
        (le_max _ (List.mem_range.mpr known)) (by grind [overlap])
    simp only [value, most, joined, List.map_cons, List.sum_cons, Rat.mul_add, sum_add, one_piece] at *
    grind

/-- The shares with weights `own`, and each weighted lack of envy. -/
def terms (C : Cake) (envy : List Term) (own : Nat → Rat) : List Term :=
  (List.range C.agents).map (fun i => ⟨i, i, own i / mass C i⟩) ++
    (envy.map (fun t => ⟨t.i, t.i, t.weight⟩) ++ envy.map (fun t => ⟨t.i, t.k, -t.weight⟩))

/-- The floors have no negative weights, and none for an agent who values nothing. -/
def Bounds (C : Cake) (envy : List Term) (floors : List Rat) (all t bound : Rat) : Prop :=
  (∀ e ∈ envy, e.i < C.agents ∧ e.k < C.agents ∧ 0 ≤ e.weight) ∧
  (∀ i < C.agents, floors.getD i 0 = 0 ∨ 0 < floors.getD i 0 ∧ mass C i ≠ 0) ∧
  most C (terms C envy fun i => all + floors.getD i 0) C.toInterval
    ≤ bound + ∑ i ∈ List.range C.agents, floors.getD i 0 * t

instance (C envy floors all t bound) : Decidable (Bounds C envy floors all t bound) := by
  unfold Bounds; infer_instance

variable {C : Cake} {t w : Rat} (envy : List Term) (floors : List Rat)

theorem bounded {all P} (h : Bounds C envy floors all t w) (division : IsDivision C P) (fair : EnvyFree C P) :
    (∑ i ∈ List.range C.agents, all * share C P i) + ∑ i ∈ List.range C.agents, floors.getD i 0 * share C P i
      ≤ w + ∑ i ∈ List.range C.agents, floors.getD i 0 * t := by
  have total := Rat.le_trans (tiling C _ P _ _ division.1 division.2).2 h.2.2
  have spare : ∑ _ ∈ envy, (0 : Rat) ≤ ∑ e ∈ envy, (e.weight * value C P e.i e.i + -e.weight * value C P e.i e.k) :=
    sum_le fun e he => by
      obtain ⟨i, k, weight⟩ := h.1 e he
      have := Rat.mul_le_mul_of_nonneg_left (fair _ i _ k) weight
      grind
  have shares (i) : (all + floors.getD i 0) / mass C i * value C P i i
      = all * share C P i + floors.getD i 0 * share C P i := by grind [share]
  simp only [terms, List.map_append, List.sum_append, List.map_map, Function.comp_def, shares, sum_add,
    sum_zero] at total spare
  grind

theorem welfare_at (h : Bounds C envy floors 1 t w) : MostWelfareAt C t w := fun P division fair reach => by
  have total := bounded envy floors h division fair
  have : ∑ i ∈ List.range C.agents, floors.getD i 0 * t ≤ ∑ i ∈ List.range C.agents, floors.getD i 0 * share C P i :=
    sum_le fun i hi => by
      rw [List.mem_range] at hi
      obtain zero | ⟨weight, cares⟩ := h.2.1 i hi
      · rw [zero, Rat.zero_mul, Rat.zero_mul]; exact Rat.le_refl
      · exact Rat.mul_le_mul_of_nonneg_left (reach i hi cares) (Rat.le_of_lt weight)
  simp only [Rat.one_mul, welfare] at *
  grind

theorem most_welfare (h : Bounds C envy [] 1 0 w) : MostWelfare C w := fun P division fair => by
  simpa [sum_zero, welfare, Rat.add_zero] using bounded envy [] h division fair

theorem least_share (h : Bounds C envy floors 0 t 0 ∧ ∃ i < C.agents, floors.getD i 0 ≠ 0) :
    MostLeastShare C t := fun P division fair => Classical.byContradiction fun none => by
  obtain ⟨h, j, hj, weighted⟩ := h
  have total := bounded envy floors h division fair
  have over (i) (hi : i < C.agents) (used : floors.getD i 0 ≠ 0) :
      floors.getD i 0 * t < floors.getD i 0 * share C P i :=
    have ⟨weight, cares⟩ := (h.2.1 i hi).resolve_left used
    Rat.mul_lt_mul_of_pos_left (Rat.not_le.mp fun le => none ⟨i, hi, cares, le⟩) weight
  have := @sum_lt _ (floors.getD · 0 * t) (fun i => floors.getD i 0 * share C P i) (List.range C.agents)
    (fun i hi => by
      by_cases zero : floors.getD i 0 = 0
      · simp only [zero, Rat.zero_mul, Rat.le_refl]
      · exact Rat.le_of_lt (over i (List.mem_range.mp hi) zero))
    ⟨j, List.mem_range.mpr hj, over j hj weighted⟩
  simp only [Rat.zero_mul, sum_zero] at total
  grind

end Duality
