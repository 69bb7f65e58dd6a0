/-! ## Symmetric chains: if n is a prime power, some cell holds all labels -/

namespace Proof

def choose : Nat → Nat → Nat
  | _, 0 => 1
  | 0, _ + 1 => 0
  | n + 1, k + 1 => choose n k + choose n (k + 1)

theorem choose_succ (n k : Nat) : (k + 1) * choose (n + 1) (k + 1) = (n + 1) * choose n k := by
  induction n generalizing k with
  | zero => cases k <;> simp [choose]
  | succ n ih =>
    cases k with
    | zero => have := ih 0; grind [choose]
    | succ k => have := ih k; have := ih (k + 1); grind [choose]

theorem prime_dvd_choose {p e n k : Nat} (prime : IsPrime p) (power : n + 1 = p ^ e) (less : k < n) :
    p ∣ choose (n + 1) (k + 1) := Classical.byContradiction fun not => by
  have coprime : (n + 1).Coprime (choose (n + 1) (k + 1)) := by
    rw (occs := [1]) [power]; exact (prime_coprime prime not).pow_left e
  have := Nat.le_of_dvd k.succ_pos (coprime.dvd_of_dvd_mul_right ⟨_, choose_succ n k⟩)
  omega

theorem euler_sizes {α : Type} (a : Nat → Rat) (l : List α) {m : Nat} (long : l.length ≤ m) :
    euler (a ·.length) l = a 0 - ∑ k ∈ List.range m, (-1) ^ k * choose l.length (k + 1) * a (k + 1) := by
  induction l generalizing a m with
  | nil => rw [sum_zero fun _ _ => by simp [choose]]; simp only [euler, List.length_nil]; grind
  | cons b l ih =>
    obtain ⟨m, rfl⟩ : ∃ i, m = i + 1 := ⟨m - 1, by simp at long; omega⟩
    have shifted : ∑ k ∈ List.range (m + 1), (-1) ^ k * choose l.length k * a (k + 1)
        = a 1 + -1 * ∑ k ∈ List.range m, (-1) ^ k * choose l.length (k + 1) * a (k + 1 + 1) := by
      rw [List.range_succ_eq_map, List.map_cons, List.sum_cons, sum_map, mul_sum]
      congr 1
      · simp [choose]
      · exact sum_congr fun k _ => by rw [Rat.pow_succ]; grind
    simp only [euler, List.length_cons, choose, Rat.natCast_add, Rat.mul_add, Rat.add_mul, sum_add]
    rw [ih a (Nat.le_of_succ_le long), ih (a <| · + 1) (Nat.le_of_succ_le_succ long), shifted]; grind

/-- p divides each binomial coefficient but the first and the last. -/
theorem euler_ne_zero {p e n : Nat} (prime : IsPrime p) (power : n = p ^ e) {a : Nat → Rat}
    (whole : ∀ k ≤ n, Whole (a k)) (first : a 0 = 1) (last : a n = 0) : euler (a ·.length) (upTo n) ≠ 0 := by
  intro zero
  rw [euler_sizes a _ (Nat.le_refl _), length_upTo, first] at zero
  obtain ⟨k, hk, not⟩ := exists_not_multiple (N := 1) (m := p) (l := List.range n)
    (g := fun k => (-1) ^ k * choose n (k + 1) * a (k + 1)) ⟨0, by simp; grind⟩
    (Nat.not_dvd_of_pos_of_lt Nat.one_pos prime.1)
  rcases Nat.lt_or_eq_of_le (List.mem_range.mp hk) with less | rfl
  · obtain ⟨n, rfl⟩ : ∃ i, n = i + 1 := ⟨n - 1, by omega⟩
    obtain ⟨q, hq⟩ := prime_dvd_choose prime power (Nat.lt_of_succ_lt_succ less)
    obtain ⟨w, hw⟩ := whole (k + 1) (Nat.le_of_lt less)
    exact not ⟨(-1) ^ k * q * w, by simp [hq, hw, Rat.intCast_natCast]; grind⟩
  · exact not ⟨0, by simp [last, Rat.add_zero]⟩

/-- The faces of F₋₁. -/
def Avoids (n : Nat) (J : List Nat) : Prop := J.Sublist (upTo n) ∧ 1 ∉ J

theorem sublist_upTo {n : Nat} {J : List Nat} :
    J.Sublist (upTo n) ↔ J.Pairwise (· < ·) ∧ ∀ j ∈ J, j ∈ upTo n := by
  refine ⟨fun h => ⟨.sublist h List.pairwise_lt_range', fun _ hj => h.subset hj⟩, fun ⟨sorted, range⟩ => ?_⟩
  suffices (upTo n).filter (· ∈ J) = J from this ▸ List.filter_sublist
  exact List.Perm.eq_of_pairwise (le := (· < ·)) (fun _ _ _ _ _ _ => by omega)
    (.filter _ List.pairwise_lt_range') sorted <|
    (List.perm_ext_iff_of_nodup ((nodup_upTo n).filter _) (sorted.imp Nat.ne_of_lt)).mpr (by simpa)

theorem Avoids.renamed {n k : Nat} {J : List Nat} (hJ : Avoids n J) (hk : k ∈ upTo n) :
    (J.map (π k)).Sublist (upTo n) ∧ k ∉ J.map (π k) := by
  obtain ⟨sorted, range⟩ := sublist_upTo.mp hJ.1
  have large (j) (hj : j ∈ J) : 2 ≤ j := by have := mem_upTo.mp (range j hj); have := hJ.2; grind
  refine ⟨sublist_upTo.mpr ⟨List.pairwise_map.mpr (sorted.imp_of_mem fun {i j} hi _ lt => ?_),
    List.forall_mem_map.mpr fun j hj => π_mem hk (range j hj)⟩, fun member => ?_⟩
  · have := large i hi; simp only [π]; repeat' split
    all_goals omega
  · obtain ⟨j, hj, same⟩ := List.mem_map.mp member
    have := large j hj; simp only [π] at same; repeat' split at same
    all_goals omega

/-- Undoing π₋ₖ closes a gap at k, so the fₖ carry each face to the last one of its size. -/
theorem same_by_size {n : Nat} {N : List Nat → Rat}
    (same : ∀ k ∈ upTo n, ∀ J, Avoids n J → N (J.map (π k)) = N J) {J : List Nat} (hJ : J.Sublist (upTo n)) :
    N J = N (List.range' (n - J.length + 1) J.length) := by
  suffices ∀ m s t (A : List Nat), m + s + t = n → A.Sublist (upTo m) →
      N (A.map (· + s) ++ List.range' (m + s + 1) t)
        = N (List.range' (n - (A.length + t) + 1) (A.length + t)) by
    simpa using this n 0 0 J rfl hJ
  intro m
  induction m with
  | zero => intro s t A sum hA; obtain rfl := List.sublist_nil.mp hA; simp [← sum]
  | succ m ih =>
    intro s t _ sum both
    obtain ⟨A, B, rfl, hA, hB⟩ := List.sublist_append_iff.mp (upTo_succ m ▸ both)
    obtain ⟨sorted, range⟩ := sublist_upTo.mp hA
    simp only [mem_upTo] at range
    obtain rfl | rfl : B = [] ∨ B = [m + 1] := by simpa [List.sublist_cons_iff] using hB
    · rw [List.append_nil, ← ih (s + 1) t A (by omega) hA,
        ← same (m + s + 1) (mem_upTo.mpr (by omega)) (_ ++ .range' (m + (s + 1) + 1) t)]
      · rw [List.map_append, List.map_map]
        congr 2
        · exact List.map_congr_left fun j hj => by have := range j hj; simp only [Function.comp, π]; grind
        · rw [List.map_congr_left (g := id) fun j hj => by have := List.mem_range'_1.mp hj; grind [π]]
          rw [List.map_id]; congr 1; omega
      · simp only [Avoids, sublist_upTo, List.pairwise_append, List.pairwise_map, List.mem_append,
          List.mem_map, List.mem_range'_1, mem_upTo]
        exact ⟨⟨⟨sorted.imp (by omega), List.pairwise_lt_range', by grind⟩, by grind⟩, by grind⟩
    · simpa [List.range'_succ, Nat.add_assoc, Nat.add_comm, Nat.add_left_comm]
        using ih s (t + 1) A (by omega) hA

open Classical in
/-- The first label of x that is a non-empty piece. -/
def firstHeld (n : Nat) (holds : Point → Nat → Prop) (x : Point) : Option Nat :=
  (upTo n).find? fun j => holds x j ∧ coordinate x j ≠ 0

/-- Its row, which is 0 if there is none. -/
def firstRow (n : Nat) (holds : Point → Nat → Prop) (x : Point) : Row :=
  fun j => if firstHeld n holds x = some j then 1 else 0

variable {n : Nat} {X : Point → Prop} {holds : Point → Nat → Prop} {Cell : List Point → Prop}
  {c : List Nat → (List Point → Rat) → Rat}

theorem firstHeld_some {x : Point} {j : Nat} (h : firstHeld n holds x = some j) : j ∈ upTo n ∧ holds x j :=
  ⟨List.mem_of_find?_eq_some h, by have := List.find?_some h; simp_all⟩

theorem ConsistentOn.firstRow (consistent : ConsistentOn n X holds) {x : Point} {k : Nat} (hx : X x)
    (hk : k ∈ upTo n) (zero : coordinate x k = 0) :
    Renamed n k (firstRow n holds x) (firstRow n holds (f k x)) := fun j hj => by
  have : firstHeld n holds x = (firstHeld n holds (f k x)).map (π k) := find_renamed hk (by simp [zero])
    fun j hj => decide_eq_decide.mpr (by rw [(consistent.friend x hx k hk zero).2 j hj, coordinate_f hk hj])
  simp only [Proof.firstRow, this]
  cases h : firstHeld n holds (f k x) with
  | none => rfl
  | some i => simp [π_inj (firstHeld_some h).1 hj]

/-- A point of F_J that holds only empty pieces holds every label outside J. So in a cell that misses a
label, and has all those of J, each point has a first non-empty piece. -/
theorem ConsistentOn.minor_eq (consistent : ConsistentOn n X holds) {ℓ : Point → Nat} {s : List Point}
    {J : List Nat} {j : Nat} (inside : ∀ x ∈ s, X x) (face : InFace n J s) (hj : j ∈ upTo n)
    (missed : ∀ x ∈ s, ¬ holds x j) (induced : ∀ x, X x → ℓ x ∈ upTo n ∧ holds x (ℓ x))
    (first : ∀ x i, firstHeld n holds x = some i → ℓ x = i) :
    minor (unit <| ℓ ·) J s = minor (Proof.firstRow n holds) J s := by
  by_cases member : j ∈ J
  · rw [minor_zero member fun x hx => if_neg fun h : j = ℓ x => missed x hx (h ▸ (induced x (inside x hx)).2),
      minor_zero member fun x hx => if_neg fun h => missed x hx (firstHeld_some h).2]
  · refine congrArg (Det · J) (List.map_congr_left fun x hx => funext fun i => ?_)
    obtain ⟨range, held⟩ := induced x (inside x hx)
    cases h : firstHeld n holds x with
    | some a => simp [Proof.firstRow, unit, h, first x a h, eq_comm]
    | none =>
      have empty : coordinate x (ℓ x) = 0 := by simpa [held] using List.find?_eq_none.mp h _ range
      exact absurd ((consistent.empty_pieces (inside x hx) ⟨range, empty⟩
        ⟨hj, face j hj member x hx⟩).mp held) (missed x hx)

/-- The chains count the empty face once, and each fₖ carries those in F₋ₖ to those in F₋₁. -/
structure Symmetric (n : Nat) (Cell : List Point → Prop) (c : List Nat → (List Point → Rat) → Rat) : Prop
    extends Faces n Cell c where
  empty : c [] (fun s => if s = [] then 1 else 0) = 1
  friend : ∀ k ∈ upTo n, ∀ J, Avoids n J → ∀ g, Alternating g →
    c (J.map (π k)) (fun s => g (s.map (f k))) = c J g

theorem Symmetric.holds_all {p e : Nat} (faces : Symmetric n Cell c) (prime : IsPrime p) (power : n = p ^ e)
    (consistent : ConsistentOn n X holds) (inside : ∀ s, Cell s → ∀ x ∈ s, X x) :
    ∃ s, Cell s ∧ ∀ j ∈ upTo n, ∃ x ∈ s, holds x j := Classical.byContradiction fun none => by
  have missed (s) (cell : Cell s) : ∃ j ∈ upTo n, ∀ x ∈ s, ¬ holds x j := by
    simpa using fun all => none ⟨s, cell, all⟩
  obtain ⟨ℓ, spec⟩ := Classical.skolem.mp fun x => show ∃ j, (X x → j ∈ upTo n ∧ holds x j) ∧
      ∀ i, firstHeld n holds x = some i → j = i by
    cases h : firstHeld n holds x with
    | some i => exact ⟨i, fun _ => firstHeld_some h, by simp⟩
    | none => by_cases hx : X x <;> simp [hx, consistent.nonempty x]
  let N (J : List Nat) := c J (minor (firstRow n holds) J)
  have last {k} (h : k ≤ n) : (List.range' (n - k + 1) k).Sublist (upTo n) :=
    sublist_upTo.mpr ⟨List.pairwise_lt_range', by simp only [List.mem_range'_1, mem_upTo]; omega⟩
  have symmetric (k) (hk : k ∈ upTo n) (J) (hJ : Avoids n J) : N (J.map (π k)) = N J := by
    refine .trans ((faces.chain _ (hJ.renamed hk).1).congr fun s ⟨cell, face⟩ => ?_)
      (faces.friend k hk J hJ _ ((Det_rows_alternating J).map _))
    rw [minor, minor, List.map_map]
    exact Det_rename (π k) fun x hx j hj =>
      consistent.firstRow (inside s cell x hx) hk (face k hk (hJ.renamed hk).2 x hx) j (hJ.1.subset hj)
  refine euler_ne_zero prime power (a := fun k => N (List.range' (n - k + 1) k)) ?_ ?_ ?_ ?_
  · refine fun k h => (faces.chain _ (last h)).whole fun s _ => Det_whole ?_ List.nodup_range'
    exact List.forall_mem_map.mpr fun x _ j => by rw [firstRow]; split; exact ⟨1, rfl⟩; exact ⟨0, rfl⟩
  · exact (congrArg (c []) (minor_nil _)).trans faces.empty
  · refine (faces.chain _ (last (Nat.le_refl n))).vanishes fun s h => ?_
    obtain ⟨j, hj, missed⟩ := missed s h.1
    exact minor_zero (k := j) (by rwa [Nat.sub_self])
      fun x hx => if_neg fun h => missed x hx (firstHeld_some h).2
  · rw [← faces.trace (m := (unit <| ℓ ·)) (power ▸ Nat.pow_pos (Nat.le_of_succ_le prime.1))
      fun s cell x hx => sum_unit ((spec x).1 (inside s cell x hx)).1]
    refine euler_congr fun J hJ => (same_by_size symmetric hJ).symm.trans
      ((faces.chain J hJ).congr fun s h => ?_)
    obtain ⟨j, hj, missed⟩ := missed s h.1
    exact (consistent.minor_eq (inside s h.1) h.2 hj missed (fun x => (spec x).1) fun x => (spec x).2).symm

end Proof
