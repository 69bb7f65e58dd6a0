/-! ## Different agents: average their preferences over M ways to round the cuts, then match -/

namespace Proof.Cakes
open Classical
variable {n p k : Nat}

theorem abs_le {x δ : Rat} : x.abs ≤ δ ↔ x ≤ δ ∧ -δ ≤ x := by grind [Rat.abs]

theorem partition_mono {R} [LE R] [OfNat R 0] [OfNat R 1] [Std.IsPreorder R] {c : Nat → R}
    (hc : IsPartition n c) {i j : Nat} (le : i ≤ j) : c i ≤ c j := by
  induction le with
  | refl => exact Std.le_refl _
  | step _ ih => exact Std.le_trans ih (hc.rising _)

def cuts (x : Point) (i : Nat) : Rat := (x.take i).sum

theorem cuts_succ (x : Point) (i : Nat) : cuts x (i + 1) = cuts x i + coordinate x (i + 1) := by
  cases h : x[i]? <;> simp [cuts, coordinate, List.take_add_one, h, Rat.add_zero]

theorem cuts_partition {x : Point} (hx : InSimplex n x) : IsPartition n (cuts x) where
  first := rfl
  rising i := by
    have : 0 ≤ coordinate x (i + 1) := by
      cases h : x[i]? <;> simp [coordinate, h]; exact hx.2.2 _ (List.mem_of_getElem? h)
    rw [cuts_succ]; grind
  last i hi := by rw [cuts, List.take_of_length_le (hx.1 ▸ hi), hx.2.1]

theorem cuts_f {x : Point} (hk : k ∈ upTo n) (zero : coordinate x k = 0) :
    cuts (f k x) = emptyFirst k (cuts x) := by
  rw [mem_upTo] at hk
  funext i
  induction i with
  | zero => simp [cuts, emptyFirst]
  | succ i ih =>
    rw [cuts_succ, ih, coordinate_f (n := n + i) (mem_upTo.mpr (by omega)) (mem_upTo.mpr (by omega))]
    have := cuts_succ x i; have := cuts_succ x (i - 1)
    grind [emptyFirst, π]

/-- The theorem on one labeling, in terms of cuts. -/
theorem cuts_meet (prime : IsPrime p) (hk : 1 ≤ k) (power : n = p ^ k) {holds : Preference Rat}
    (selective : Selective n holds) {ε : Rat} (positive : 0 < ε) :
    ∃ c, IsPartition n c ∧ ∀ j ∈ upTo n, ∃ d, IsPartition n d ∧ holds d j ∧
      ∀ i ∈ upTo n, (d i - c i).abs ≤ ε := by
  have labeling : ConsistentEverywhere n fun x => holds (cuts x) := by
    refine ⟨fun x hx => selective.nonempty _ (cuts_partition hx), fun x hx k hk zero => ?_⟩
    have := cuts_succ x (k - 1); have := mem_upTo.mp hk
    exact cuts_f hk zero ▸ selective.consistent _ (cuts_partition hx) k hk (by clear selective; grind)
  have many : (0 : Rat) < n := Rat.natCast_pos.mpr (power ▸ Nat.pow_pos (by have := prime.1; omega))
  have step : 0 < ε / n := Rat.mul_pos positive (Rat.inv_pos.mpr many)
  obtain ⟨x, hx, near⟩ := labels_meet prime hk power labeling step
  refine ⟨_, cuts_partition hx, fun j hj => ?_⟩
  obtain ⟨y, hy, held, close⟩ := near j hj
  have drift (i : Nat) (hi : i ≤ n) : (cuts y i - cuts x i).abs ≤ i * (ε / n) := by
    induction i with
    | zero => simp [cuts, Rat.sub_self]
    | succ i ih =>
      have a := close (i + 1) (mem_upTo.mpr (by omega)); have b := ih (by omega)
      simp only [abs_le, cuts_succ] at b ⊢; clear near close ih; grind
  refine ⟨_, cuts_partition hy, held, fun i hi => Rat.le_trans (drift i (mem_upTo.mp hi).2) ?_⟩
  refine Rat.le_trans (Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr (mem_upTo.mp hi).2)
    (Rat.le_of_lt step)) ?_
  rw [Rat.mul_comm, Rat.div_mul_cancel (Rat.ne_of_gt many)]; exact Rat.le_refl

/-- ⌊D·x + t/M⌋ / D. -/
def rounded (M D t : Nat) (x : Rat) : Rat := ((((x * (M * D : Nat)).floor + t) / M : Int) : Rat) / D

variable {M D t : Nat}

theorem rounded_partition (ht : t < M) (hD : 0 < D) {c : Nat → Rat} (hc : IsPartition n c) :
    IsPartition n fun i => rounded M D t (c i) := by
  have hD := Rat.natCast_pos.mpr hD
  have small : (t : Int) / M = 0 := Int.ediv_eq_zero_of_lt (by omega) (by omega)
  refine ⟨?_, fun i => ?_, fun i hi => ?_⟩
  · simp [rounded, hc.first, show Rat.floor 0 = 0 from rfl, small, Rat.div_def]
  · refine Rat.mul_le_mul_of_nonneg_right (Rat.intCast_le_intCast.mpr ?_) (Rat.le_of_lt (Rat.inv_pos.mpr hD))
    exact Int.ediv_le_ediv (by omega) <| Int.add_le_add_right
      (Rat.floor_monotone (Rat.mul_le_mul_of_nonneg_right (hc.rising i) Rat.natCast_nonneg)) _
  · rw [rounded, hc.last i hi, Rat.one_mul, ← Rat.intCast_natCast (M * D), Rat.floor_intCast, Int.natCast_mul,
      Int.add_comm, Int.add_mul_ediv_left _ _ (by omega), small, Int.zero_add]
    exact Rat.mul_inv_cancel _ (Rat.ne_of_gt hD)

theorem rounded_near (ht : t < M) (hD : 0 < D) (x : Rat) : (rounded M D t x - x).abs ≤ 1 / D := by
  have hD := Rat.natCast_pos.mpr hD
  have hM : (0 : Rat) < M := Rat.natCast_pos.mpr (by omega)
  have below := Int.ediv_mul_le ((x * (M * D : Nat)).floor + t) (b := M) (by omega)
  have above := Int.lt_ediv_add_one_mul_self ((x * (M * D : Nat)).floor + t) (b := M) (by omega)
  unfold rounded; generalize ((x * (M * D : Nat)).floor + t) / (M : Int) = q at *
  have low := (Rat.le_floor_iff (x := q * M - M) (a := x * (M * D : Nat))).mp (by omega)
  have high := (Rat.floor_lt_iff (x := (q + 1) * M) (a := x * (M * D : Nat))).mp (by omega)
  simp only [Rat.intCast_sub, Rat.intCast_mul, Rat.intCast_add, Rat.intCast_natCast,
    Rat.natCast_mul] at low high
  have cancel (a : Rat) : a / D * (M * D) = a * M := by grind
  have := cancel q; have := cancel 1; clear below above cancel
  refine abs_le.mpr ⟨?_, ?_⟩ <;> apply Rat.le_of_mul_le_mul_right _ (Rat.mul_pos hM hD) <;> grind

/-- Two cuts within 1/(M·D) are rounded alike in all ways but one. -/
theorem rounded_alike (M D : Nat) {x y : Rat} (near : (y * (M * D : Nat) - x * (M * D : Nat)).abs ≤ 1) :
    ∃ odd, ∀ t < M, t ≠ odd → rounded M D t y = rounded M D t x := by
  unfold rounded; generalize x * (M * D : Nat) = x, y * (M * D : Nat) = y at *
  have step (N : Int) : ∃ odd, ∀ t < M, t ≠ odd → (N + 1 + t) / M = (N + t) / M := by
    refine ⟨(-(N + 1) % M).toNat, fun t ht differ =>
      Int.le_antisymm ?_ (Int.ediv_le_ediv (by omega) (by omega))⟩
    have := Int.ediv_mul_le (N + 1 + t) (b := M) (by omega)
    refine Int.le_ediv_of_mul_le (by omega) (Int.not_lt.mp fun _ => differ ?_)
    rw [show -(N + 1) = t - (N + 1 + t) / M * M by omega, Int.sub_mul_emod_self_right,
      Int.emod_eq_of_lt (by omega) (by omega)]; rfl
  rw [abs_le] at near
  have up := Rat.floor_monotone (a := y) (b := x + 1) (by clear step; grind)
  have down := Rat.floor_monotone (a := x) (b := y + 1) (by clear step; grind)
  rw [Rat.floor_add_one] at up down
  obtain h | h | h : y.floor = x.floor ∨ y.floor = x.floor + 1 ∨ x.floor = y.floor + 1 := by omega
  · exact ⟨0, by simp [h]⟩
  · exact (step x.floor).imp fun _ same t ht differ => by rw [h, same t ht differ]
  · exact (step y.floor).imp fun _ same t ht differ => by rw [h, same t ht differ]

/-- A weight of 1, split evenly over the pieces in S. -/
def weight (n : Nat) (S : Nat → Prop) (j : Nat) : Rat := if S j then (size n S : Rat)⁻¹ else 0

theorem weight_bounds (n : Nat) (S : Nat → Prop) (j : Nat) : 0 ≤ weight n S j ∧ weight n S j ≤ 1 := by
  unfold weight; split
  · cases size n S with
    | zero => decide +kernel
    | succ m =>
      have pos := Rat.natCast_pos.mpr m.succ_pos
      refine ⟨Rat.le_of_lt (Rat.inv_pos.mpr pos), Rat.le_of_mul_le_mul_right ?_ pos⟩
      rw [Rat.inv_mul_cancel _ (Rat.ne_of_gt pos), Rat.one_mul]; exact Rat.natCast_le_natCast.mpr m.succ_pos
  · decide

theorem sum_weight {S : Nat → Prop} (some : ∃ j ∈ upTo n, S j) : ∑ j ∈ upTo n, weight n S j = 1 :=
  (sum_indicator ..).trans <| Rat.mul_inv_cancel _ <| Rat.ne_of_gt <| Rat.natCast_pos.mpr <|
    List.countP_pos_iff.mpr (by simpa using some)

theorem weight_π {S T : Nat → Prop} (hk : k ∈ upTo n) (same : ∀ j ∈ upTo n, S (π k j) ↔ T j) {j : Nat}
    (hj : j ∈ upTo n) : weight n S (π k j) = weight n T j := by
  have : size n S = size n T := ((π_perm hk).countP_eq _).symm.trans <|
    List.countP_map.trans (List.countP_congr (by simpa using same))
  simp only [weight, this, same j hj]

/-- The weight that an agent gives to piece j, over all the ways to round. -/
def votes (n M D : Nat) (prefers : Preference Rat) (c : Nat → Rat) (j : Nat) : Rat :=
  ∑ t ∈ List.range M, weight n (prefers fun i => rounded M D t (c i)) j

variable {c d : Nat → Rat} {prefers : Nat → Preference Rat}

theorem sum_votes {agent} (selective : Selective n agent) (hD : 0 < D) (hc : IsPartition n c) :
    ∑ j ∈ upTo n, votes n M D agent c j = M := by
  unfold votes
  rw [sum_comm, sum_congr fun t ht =>
    sum_weight (selective.nonempty _ (rounded_partition (List.mem_range.mp ht) hD hc))]
  simp [sum_const]

theorem votes_near (hc : IsPartition n c) (hd : IsPartition n d) (agent : Preference Rat) (j : Nat)
    (near : ∀ i ∈ upTo n, (d i * (M * D : Nat) - c i * (M * D : Nat)).abs ≤ 1) :
    votes n M D agent d j ≤ votes n M D agent c j + n := by
  let odd i := epsilon fun odd => ∀ t < M, t ≠ odd → rounded M D t (d i) = rounded M D t (c i)
  let odds := (upTo n).map odd
  have few : ∑ t ∈ List.range M, (if t ∈ odds then 1 else 0 : Rat) ≤ n := by
    obtain ⟨rest, perm⟩ := exists_perm_append (l := (List.range M).filter (· ∈ odds)) (m := odds)
      (List.nodup_range.filter _) (by simp)
    have count := sum_filter (List.range M) (· ∈ odds) fun _ => 1
    have : n = _ := (length_upTo n).symm.trans ((List.length_map odd).symm.trans perm.length_eq)
    simp only [sum_const, decide_eq_true_eq, Rat.mul_one, List.length_append] at count this
    exact count ▸ Rat.natCast_le_natCast.mpr (by omega)
  refine Rat.le_trans ?_ (Rat.add_le_add_left.mpr few)
  rw [votes, votes, ← sum_add]
  refine sum_le fun t ht => ?_
  split
  · exact Rat.le_trans (weight_bounds ..).2 (Rat.le_add_iff_sub_le.mpr (Rat.sub_self ▸ (weight_bounds ..).1))
  next usual =>
  suffices ∀ i, rounded M D t (d i) = rounded M D t (c i) by simp [this, Rat.add_zero]
  intro i
  by_cases hi : i ∈ upTo n
  · exact epsilon_spec (rounded_alike M D (near i hi)) t (List.mem_range.mp ht)
      fun h => usual (List.mem_map.mpr ⟨i, hi, h.symm⟩)
  obtain rfl | h : i = 0 ∨ n ≤ i := by rw [mem_upTo] at hi; omega
  · rw [hc.first, hd.first]
  · rw [hc.last i h, hd.last i h]

/-- The pieces that get at least their share of all the votes make one consistent labeling. -/
theorem popular_selective (selective : ∀ a ∈ upTo n, Selective n (prefers a)) (hn : 1 ≤ n) (hD : 0 < D) :
    Selective n fun c j => M ≤ ∑ a ∈ upTo n, votes n M D (prefers a) c j where
  nonempty c hc := byContradiction fun none => by
    have := sum_pos (upTo_ne_nil hn) (g := fun j => M + -1 * ∑ a ∈ upTo n, votes n M D (prefers a) c j)
      fun j hj => by have := not_and.mp (not_exists.mp none j) hj; clear none; grind
    rw [sum_add, ← mul_sum, sum_comm, sum_congr fun a ha => sum_votes (selective a ha) hD hc] at this
    clear none; grind
  consistent c hc k hk empty j hj := iff_of_eq <| congrArg _ <| sum_congr fun a ha => sum_congr fun t ht =>
    weight_π hk ((selective a ha).consistent _ (rounded_partition (List.mem_range.mp ht) hD hc) k hk
      (congrArg _ empty)) hj

theorem exists_division_within {δ : Rat} (prime : IsPrime p) (hk : 1 ≤ k) (power : n = p ^ k)
    (selective : ∀ a ∈ upTo n, Selective n (prefers a)) (positive : 0 < δ) :
    HasDivisionWithin δ n prefers := by
  have hn : 1 ≤ n := power ▸ Nat.pow_pos (by have := prime.1; omega)
  obtain ⟨D, hD, fine⟩ : ∃ D : Nat, 0 < D ∧ 1 / (D : Rat) ≤ δ := by
    refine ⟨(1 / δ).floor.toNat + 1, by omega,
      Rat.le_of_lt ((Rat.div_lt_iff (Rat.natCast_pos.mpr (by omega))).mpr ?_)⟩
    exact (Rat.div_lt_iff' positive).mp
      ((Rat.floor_lt_iff (x := ((1 / δ).floor.toNat + 1 : Nat))).mp (by omega))
  obtain ⟨M, large⟩ : ∃ M, n * (n * n) < M := ⟨_, Nat.lt_succ_self _⟩
  have scale : (0 : Rat) < (M * D : Nat) := Rat.natCast_pos.mpr (Nat.mul_pos (by omega) hD)
  obtain ⟨c, hc, near⟩ :=
    cuts_meet prime hk power (popular_selective (M := M) selective hn hD) (Rat.inv_pos.mpr scale)
  have columns (j) (hj : j ∈ upTo n) : M - (n * n : Nat) ≤ ∑ a ∈ upTo n, votes n M D (prefers a) c j := by
    obtain ⟨d, hd, popular, close⟩ := near j hj
    have := Rat.le_trans popular <| sum_le fun a _ => votes_near hc hd (prefers a) j fun i hi => by
      have ⟨up, down⟩ := abs_le.mp (close i hi)
      have up := Rat.mul_le_mul_of_nonneg_right up (Rat.le_of_lt scale)
      have down := Rat.mul_le_mul_of_nonneg_right down (Rat.le_of_lt scale)
      rw [Rat.neg_mul] at down; rw [Rat.inv_mul_cancel _ (Rat.ne_of_gt scale)] at up down
      simpa [abs_le, Rat.sub_eq_add_neg, Rat.add_mul, Rat.neg_mul] using And.intro up down
    simpa [sum_add, sum_const, Rat.sub_right_le_iff_le_add] using this
  obtain ⟨owner, one, voted⟩ := matching_of_weights (w := fun a => votes n M D (prefers a) c)
    (fun a j => Rat.le_trans (by simp [sum_const]) (sum_le (g := fun _ => 0) fun _ _ => (weight_bounds ..).1))
    (fun a ha => sum_votes (selective a ha) hD hc) columns Rat.natCast_nonneg
    (Rat.natCast_mul .. ▸ Rat.natCast_lt_natCast.mpr large)
  refine ⟨c, owner, hc, one, fun j hj => byContradiction fun none => voted j hj (sum_zero fun t ht => ?_)⟩
  have ht := List.mem_range.mp ht
  exact if_neg fun h => none
    ⟨_, rounded_partition ht hD hc, fun i => Rat.le_trans (rounded_near ht hD _) fine, h⟩

end Proof.Cakes
