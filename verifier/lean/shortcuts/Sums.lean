/-! Sums over the induced labelings, without listing them: vertices choose their labels
independently, so a simplex's share is the sum over its own choices, times the others' number. -/

def ways (L : Labeling) : Nat := L.rec 1 fun A _ => Nat.mul (size A)

theorem ways_cons (A L) : (ways (A :: L) : Int) = A.length * ways L := by
  rw [← size_eq]; exact Int.natCast_mul (size A) (ways L)

theorem length_induced (L) : (induced L).length = ways L := by
  rw [induced, List.length_map]
  induction L with
  | nil => rfl
  | cons A L ih =>
    simp only [choices, List.length_flatMap, List.length_map, ih, List.map_const', List.sum_replicate_nat]
    rw [← size_eq]; rfl

theorem sum_const {α : Type} (l : List α) (c : Int) : ∑ _ ∈ l, c = l.length * c := by
  rw [List.map_const', List.sum_replicate_int]

theorem mul_sum {α : Type} (l : List α) (g : α → Int) (c : Int) : c * ∑ a ∈ l, g a = ∑ a ∈ l, c * g a :=
  l.rec (Int.mul_zero c) fun _ _ ih => (Int.mul_add ..).trans (congrArg _ ih)

theorem sum_add {α : Type} (l : List α) (g h : α → Int) :
    ∑ a ∈ l, (g a + h a) = ∑ a ∈ l, g a + ∑ a ∈ l, h a := by
  induction l with
  | nil => rfl
  | cons a l ih => simp only [List.map_cons, List.sum_cons, ih, Int.add_assoc, Int.add_left_comm (h a)]

theorem sum_choices (A : List Nat) (L : Labeling) (g : List Nat → Int) :
    ∑ c ∈ choices (A :: L), g c = ∑ a ∈ A, ∑ c ∈ choices L, g (a :: c) := by
  rw [choices]
  induction A with
  | nil => rfl
  | cons a A ih => rw [List.flatMap_cons, List.map_append, List.sum_append, ih, List.map_map]; rfl

theorem independent (L : Labeling) (k : Nat) (s : Simplex) (g : List Nat → Int)
    (sorted : s.Pairwise (· < ·)) (within : ∀ v ∈ s, k ≤ v ∧ v < k + L.length) :
    ways (s.map fun v => L.getD (v - k) []) * ∑ c ∈ choices L, g (s.map fun v => c.getD (v - k) 0)
      = ways L * ∑ c ∈ choices (s.map fun v => L.getD (v - k) []), g c := by
  have skip {α : Type} (a z : α) (l t k) (h : ∀ v ∈ t, k < v) :
      List.map (fun v => (a :: l).getD (v - k) z) t = t.map fun v => l.getD (v - (k + 1)) z :=
    List.map_congr_left fun v m => by rw [← Nat.succ_pred_eq_of_pos (Nat.sub_pos_of_lt (h v m))]; rfl
  induction L generalizing k s g with
  | nil =>
    cases s with
    | nil => rfl
    | cons v _ => exact absurd (within v (.head _)).2 (Nat.not_lt.mpr (within v (.head _)).1)
  | cons A L ih =>
    have below (v m) : v < k + 1 + L.length := Nat.add_right_comm .. ▸ (within v m).2
    by_cases later : ∀ v ∈ s, k < v
    · simp only [sum_choices, skip _ _ _ s k later, sum_const]
      rw [Int.mul_left_comm, ih (k + 1) s g sorted fun v m => ⟨later v m, below v m⟩, ways_cons,
        Int.mul_assoc]
    cases sorted with
    | nil => exact absurd (List.forall_mem_nil _) later
    | @cons v t least sorted =>
      obtain rfl : k = v := Nat.le_antisymm (within v (.head _)).1 <| Nat.not_lt.mp fun h =>
        later (List.forall_mem_cons.mpr ⟨h, fun w m => Nat.lt_trans h (least w m)⟩)
      simp only [List.map_cons, Nat.sub_self, List.getD_cons_zero, sum_choices, skip _ _ _ t k least,
        ways_cons, Int.mul_assoc, mul_sum A,
        fun a => ih (k + 1) t (fun c => g (a :: c)) sorted fun v m => ⟨least v m, below v (.tail _ m)⟩]

def share (L : Labeling) (g : List Nat → Int) (sign : Int) (s : Simplex) : Int :=
  let listed := sign * ∑ ℓ ∈ induced L, g (s.map ℓ)
  (rising (size L) s 0).rec listed <| spelled (entry L []) s fun sets =>
    (ways sets).rec listed fun _ _ =>
      Int.mul sign (Int.ediv (Int.mul (ways L) (total (picks sets) g)) (ways sets))

theorem share_eq (L g sign s) : share L g sign s = sign * ∑ ℓ ∈ induced L, g (s.map ℓ) := by
  rw [share, spelled_eq (entry_eq L [])]
  cases sorted : rising (size L) s 0
  · rfl
  obtain ⟨_, sorted, within⟩ := of_rising sorted
  have := independent L 0 s g sorted (by rwa [Nat.zero_add, ← size_eq])
  simp only [Nat.sub_zero] at this
  rw [total_eq, ← choices_eq]
  cases count : ways (s.map (L.getD · [])) with
  | zero => rfl
  | succ m =>
    rw [count] at this
    exact congrArg (sign * ·) (by
      rw [induced, List.map_map]
      exact Int.ediv_eq_of_eq_mul_right (Int.natCast_ne_zero.mpr m.succ_ne_zero) this.symm)

def chainSum (L : Labeling) (chain : Chain) (g : List Nat → Int) : Int := total chain (Prod.rec (share L g))

theorem chainSum_eq (L chain g) :
    chainSum L chain g = ∑ ℓ ∈ induced L, ∑ c ∈ chain, c.1 * g (c.2.map ℓ) := by
  induction chain with
  | nil => exact ((sum_const _ 0).trans (Int.mul_zero _)).symm
  | cons c chain ih =>
    exact (congr (congrArg Int.add ((share_eq ..).trans (mul_sum ..))) ih).trans (sum_add ..).symm

theorem sum_div {α : Type} (l : List α) (term : α → Int) (c : Rat) :
    ((∑ a ∈ l, term a : Int) : Rat) / c = ∑ a ∈ l, (term a : Rat) / c :=
  l.rec (Rat.zero_mul _) fun _ _ ih =>
    (congrArg (· / c) (Rat.intCast_add ..)).trans ((Rat.add_mul ..).trans (congrArg _ ih))

theorem sum_degree (L chain g) : ∑ ℓ ∈ induced L, degree chain g ℓ = chainSum L chain g := by
  simp only [chainSum_eq, degree_eq]

theorem sum_degree_div (L chain g) (c : Rat) :
    ∑ ℓ ∈ induced L, (degree chain g ℓ : Rat) / c = chainSum L chain g / c := by
  rw [← sum_degree, sum_div]

theorem sum_degree_cast (L chain g) : ∑ ℓ ∈ induced L, (degree chain g ℓ : Rat) = chainSum L chain g := by
  rw [← sum_degree]
  exact (induced L).rec rfl fun _ _ ih => (congrArg _ ih).trans (Rat.intCast_add ..).symm
