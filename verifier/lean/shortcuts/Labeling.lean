namespace Fast

/-! Sums over the induced labelings, without listing them: vertices choose their labels
independently, so a simplex's share is the sum over its own choices, times the others' number. -/

def count (L : Labeling) : Nat := L.foldr (fun A N => A.length * N) 1

theorem sum_const {α} (l : List α) (c : Int) : ∑ _ ∈ l, c = l.length * c := by
  induction l <;> simp <;> grind

theorem sum_mul {α} (l : List α) (g : α → Int) (c : Int) : (∑ a ∈ l, g a) * c = ∑ a ∈ l, g a * c := by
  induction l <;> simp <;> grind

theorem mul_sum {α} (l : List α) (g : α → Int) (c : Int) : c * ∑ a ∈ l, g a = ∑ a ∈ l, c * g a := by
  induction l <;> simp <;> grind

theorem sum_add {α} (l : List α) (g h : α → Int) :
    ∑ a ∈ l, (g a + h a) = ∑ a ∈ l, g a + ∑ a ∈ l, h a := by
  induction l <;> simp <;> grind

theorem sum_comm {α β} (l : List α) (m : List β) (g : α → β → Int) :
    ∑ a ∈ l, ∑ b ∈ m, g a b = ∑ b ∈ m, ∑ a ∈ l, g a b := by
  induction l <;> simp [sum_const, sum_add, *]

theorem sum_choices (A : List Nat) (L : Labeling) (g : List Nat → Int) :
    ∑ c ∈ choices (A :: L), g c = ∑ a ∈ A, ∑ c ∈ choices L, g (a :: c) := by
  rw [choices]
  induction A <;> simp_all [Function.comp_def]

theorem length_induced (L : Labeling) : (induced L).length = count L := by
  rw [induced, List.length_map]
  induction L with
  | nil => rfl
  | cons A L ih => simp [choices, ih, count, List.map_const']

theorem independent (L : Labeling) (k : Nat) (s : Simplex) (g : List Nat → Int)
    (sorted : s.Pairwise (· < ·)) (late : ∀ v ∈ s, k ≤ v) :
    (∑ c ∈ choices L, g (s.map fun v => c.getD (v - k) 0)) * count (s.map fun v => L.getD (v - k) [])
      = count L * ∑ c ∈ choices (s.map fun v => L.getD (v - k) []), g c := by
  have counted (A L) : (count (A :: L) : Int) = A.length * count L := by simp [count]
  have skip {α : Type} (a z : α) (l t k) (h : ∀ v ∈ t, k + 1 ≤ v) :
      List.map (fun v => (a :: l).getD (v - k) z) t = t.map fun v => l.getD (v - (k + 1)) z :=
    List.map_congr_left fun v m => by rw [show v - k = v - (k + 1) + 1 by grind]; rfl
  induction L generalizing k s g with
  | nil => cases s <;> simp [choices, count]
  | cons A L ih =>
    by_cases later : ∀ v ∈ s, k + 1 ≤ v
    · simp only [sum_choices, skip _ _ _ s k later, sum_const, counted, Int.mul_assoc]
      rw [ih (k + 1) s g sorted later]
    · obtain ⟨t, rfl⟩ : ∃ t, s = k :: t := by
        cases s with
        | nil => simp at later
        | cons v t => exact ⟨t, by simp at sorted later late; grind⟩
      obtain ⟨later, sorted⟩ := List.pairwise_cons.mp sorted
      simp only [List.map_cons, Nat.sub_self, List.getD_cons_zero, sum_choices, skip _ _ _ t k later, counted]
      rw [Int.mul_left_comm, Int.mul_assoc, sum_mul A, mul_sum A _ (count L)]
      congr 3; funext a
      exact ih (k + 1) t (fun c => g (a :: c)) sorted later

def share (L : Labeling) (g : List Nat → Int) (s : Simplex) : Int :=
  if s.Pairwise (· < ·) ∧ count (s.map (labels L)) ≠ 0 then
    count L * total (choices (s.map (labels L))) (spelled · g) / count (s.map (labels L))
  else ∑ ℓ ∈ induced L, g (s.map ℓ)

theorem share_eq (L g s) : share L g s = ∑ ℓ ∈ induced L, g (s.map ℓ) := by
  unfold share labels
  split
  next h =>
    have := independent L 0 s g h.1 (by simp)
    simp only [Nat.sub_zero] at this
    simp only [total_eq, spelled_eq, induced, List.map_map, Function.comp_def]
    rw [← this, Int.mul_ediv_cancel _ (by omega)]
  next => rfl

def chainSum (L : Labeling) (chain : Chain) (g : List Nat → Int) : Int :=
  total chain fun c => c.1 * share L g c.2

theorem chainSum_eq (L chain g) :
    chainSum L chain g = ∑ ℓ ∈ induced L, ∑ c ∈ chain, c.1 * g (c.2.map ℓ) := by
  simp only [chainSum, total_eq, share_eq, mul_sum]
  exact sum_comm ..

def faceSign (n : Nat) (c : List Nat) : Int := ∑ j ∈ upTo n, parity (c ++ [j])

theorem sum_ideg (T L) : ∑ ℓ ∈ induced L, ideg T ℓ = chainSum L T.oriented parity :=
  (chainSum_eq ..).symm

theorem sum_bdegOn_comp (n part L) (r : Nat → Nat) : ∑ ℓ ∈ induced L, bdegOn n part (r ∘ ℓ)
    = (chainSum L part (fun c => faceSign n (c.map r)) : Rat) / n := by
  simp only [chainSum_eq, cast_sum (induced L), List.map_map]; rfl

theorem sum_bdegOn (n part L) :
    ∑ ℓ ∈ induced L, bdegOn n part ℓ = (chainSum L part (faceSign n) : Rat) / n := by
  simp only [chainSum_eq, cast_sum (induced L)]; rfl

/-! One labeling at a time. -/

def degree (chain : Chain) (g : List Nat → Int) (ℓ : Nat → Nat) : Int :=
  total chain fun c => Int.mul c.1 (spelled (c.2.rec [] fun v _ rest => ℓ v :: rest) g)

theorem degree_eq (chain g ℓ) : degree chain g ℓ = ∑ c ∈ chain, c.1 * g (c.2.map ℓ) := by
  have (s : Simplex) : (s.rec [] fun v _ rest => ℓ v :: rest : List Nat) = s.map ℓ := by
    induction s <;> simp [*]
  simp only [degree, total_eq, spelled_eq, this]; rfl

theorem ideg_eq (T ℓ) : ideg T ℓ = degree T.oriented parity ℓ := (degree_eq ..).symm

theorem bdegOn_eq (n part ℓ) : bdegOn n part ℓ = (degree part (faceSign n) ℓ : Rat) / n := by
  rw [degree_eq]; rfl

theorem exists_induced {L : Labeling} {P : (Nat → Nat) → Prop} (witness : List Nat)
    (h : (witness.length = L.length ∧ ∀ p ∈ witness.zip L, p.1 ∈ p.2) ∧ P (witness.getD · 0)) :
    ∃ ℓ ∈ induced L, P ℓ := by
  refine ⟨_, List.mem_map.mpr ⟨witness, ?_, rfl⟩, h.2⟩
  replace h := h.1
  induction L generalizing witness with
  | nil => simp_all [choices]
  | cons A L ih =>
    cases witness with
    | nil => simp at h
    | cons a w => simpa [choices] using ⟨h.2 (a, A) (by simp), ih w ⟨by grind, fun p m => h.2 p (.tail _ m)⟩⟩

end Fast
