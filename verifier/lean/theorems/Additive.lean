/-! ## Agents with piecewise-constant densities have an exact division, with rational cuts -/

namespace Proof.Cakes
variable {n p k : Nat}

/-- Where x lies when [0, 1] is stretched over the cake. -/
def place (cake : Interval) (x : Rat) : Rat := cake.start + (cake.stop - cake.start) * x

def pieceOf (cake : Interval) (c : Nat → Rat) (j : Nat) : Interval :=
  ⟨place cake (c (j - 1)), place cake (c j)⟩

def worth (cake : Interval) (V : List Segment) (c : Nat → Rat) (j : Nat) : Rat :=
  value ⟨cake, V⟩ (pieceOf cake c j)

def additive (n : Nat) (cake : Interval) (V : List Segment) : Preference Rat :=
  fun c j => ∀ i ∈ upTo n, worth cake V c i ≤ worth cake V c j

/-- What depends only on a piece's ends, and is the same for all empty pieces, is consistent. -/
theorem piece_renamed {R α : Type} (g : R → R → α) (alike : ∀ x y, g x x = g y y) {c : Nat → R} {j : Nat}
    (hk : k ∈ upTo n) (hj : j ∈ upTo n) (empty : c (k - 1) = c k) :
    g (c (π k j - 1)) (c (π k j)) = g (emptyFirst k c (j - 1)) (emptyFirst k c j) := by
  rw [mem_upTo] at hj hk
  by_cases one : j = 1
  · simpa [one, π, emptyFirst, hk.1, empty] using alike ..
  · congr 1 <;> grind [π, emptyFirst]

theorem exists_best (g : Nat → Rat) (hn : 1 ≤ n) : ∃ j ∈ upTo n, ∀ i ∈ upTo n, g i ≤ g j := by
  induction hn with
  | refl => exact ⟨1, by decide, by simp [upTo]⟩
  | @step n _ ih =>
    obtain ⟨j, _, _⟩ := ih
    rw [upTo_succ]
    by_cases g j ≤ g (n + 1)
    · exact ⟨n + 1, by grind⟩
    · exact ⟨j, by grind⟩

theorem additive_selective (hn : 1 ≤ n) (cake V) : Selective n (additive n cake V) := by
  refine ⟨fun c _ => exists_best _ hn, fun c _ k hk empty j hj => ?_⟩
  have zero (x : Rat) : value ⟨cake, V⟩ ⟨x, x⟩ = 0 :=
    sum_zero fun s _ => Rat.mul_eq_zero.mpr (.inr (by grind))
  have same (i) (hi : i ∈ upTo n) : worth cake V c (π k i) = worth cake V (emptyFirst k c) i :=
    piece_renamed (fun x y => value ⟨cake, V⟩ ⟨place cake x, place cake y⟩) (by simp [zero]) hk hi empty
  refine ⟨fun best i hi => same i hi ▸ same j hj ▸ best _ (π_mem hk hi), fun best _ member => ?_⟩
  obtain ⟨i, hi, rfl⟩ := List.mem_map.mp ((π_perm hk).symm.subset member)
  exact same i hi ▸ same j hj ▸ best i hi

theorem overlap_near (s : Segment) {a b x y e : Rat} (left : x ≤ a + e) (right : b ≤ y + e) (nonneg : 0 ≤ e) :
    max 0 (min s.stop b - max s.start a) ≤ max 0 (min s.stop y - max s.start x) + 2 * e := by
  have stop : min s.stop b ≤ min s.stop y + e := by grind
  have start : max s.start x ≤ max s.start a + e := by clear stop; grind
  generalize min s.stop b = b, min s.stop y = y, max s.start x = x, max s.start a = a at stop start; grind

/-- A bound on how fast a piece's worth changes as its ends move. -/
def slope (cake : Interval) (V : List Segment) : Rat :=
  ∑ s ∈ V, s.density.abs * (2 * (cake.stop - cake.start))

theorem worth_near {cake : Interval} (wide : 0 ≤ cake.stop - cake.start) (V) {c d : Nat → Rat} {δ : Rat}
    (near : ∀ i, (d i - c i).abs ≤ δ) (j) : worth cake V d j ≤ worth cake V c j + δ * slope cake V := by
  unfold worth value slope
  rw [mul_sum, ← sum_add]
  refine sum_le fun s _ => ?_
  have ends (i) : place cake (d i) ≤ place cake (c i) + (cake.stop - cake.start) * δ ∧
      place cake (c i) ≤ place cake (d i) + (cake.stop - cake.start) * δ := by
    have := Rat.mul_le_mul_of_nonneg_left (abs_le.mp (near i)).1 wide
    have := Rat.mul_le_mul_of_nonneg_left (abs_le.mp (near i)).2 wide
    clear near; unfold place; grind
  have nonneg := Rat.mul_nonneg wide (Rat.le_trans Rat.abs_nonneg (near 0))
  have up := overlap_near s (ends (j - 1)).2 (ends j).1 nonneg
  have down := overlap_near s (ends (j - 1)).1 (ends j).2 nonneg
  dsimp only [pieceOf]; clear near ends
  generalize max (0 : Rat) _ = A, max (0 : Rat) _ = B at up down ⊢
  have up := Rat.mul_le_mul_of_nonneg_left up (@Rat.abs_nonneg s.density)
  have down := Rat.mul_le_mul_of_nonneg_left down (@Rat.abs_nonneg s.density)
  rcases Rat.le_total (a := 0) (b := s.density) with h | h
  · rw [Rat.abs_of_nonneg h] at up ⊢; grind
  · rw [Rat.abs_of_nonpos h] at down ⊢; grind

/-- Variable i + 1 is cut i. -/
theorem worth_piecewise (cake V) {j : Nat} (hj : j ∈ upTo n) :
    Piecewise (n + 2) fun x => worth cake V (fun i => x (i + 1)) j := by
  have cut (i) (hi : i ≤ j) := (Piecewise.const cake.start).add
    ((Piecewise.var (n := n + 2) (i := i + 1) (by rw [mem_upTo] at hj; omega)).mul (cake.stop - cake.start))
  induction V with
  | nil => exact .const 0
  | cons s V ih => exact .add (.mul (.max (.const 0) (.sub (.min (.const _) (cut j j.le_refl))
      (.max (.const _) (cut _ (j.sub_le 1))))) _) ih

theorem tile_le {a b : Rat} {l : List Interval} (tile : Tile a b l) : a ≤ b := by
  induction l generalizing a with
  | nil => exact tile ▸ Rat.le_refl
  | cons X l ih => exact tile.1 ▸ Rat.le_trans tile.2.1 (ih tile.2.2)

theorem tile_pieces {cake : Interval} (wide : 0 ≤ cake.stop - cake.start) (c : Nat → Rat) (m first : Nat)
    (rising : ∀ j ∈ List.range' (first + 1) m, c (j - 1) ≤ c j) :
    Tile (place cake (c first)) (place cake (c (first + m)))
      ((List.range' (first + 1) m).map (pieceOf cake c)) := by
  induction m generalizing first with
  | zero => rfl
  | succ m ih =>
    refine ⟨rfl, Rat.add_le_add_left.mpr (Rat.mul_le_mul_of_nonneg_left (rising _ (.head _)) wide), ?_⟩
    exact Nat.add_right_comm first 1 m ▸ ih (first + 1) fun j h => rising j (.tail _ h)

theorem numbered {α : Type} {l : List α} (other : α) (length : l.length = n) :
    (upTo n).map (fun j => l.getD (j - 1) other) = l :=
  List.ext_getElem (by simp [length]) fun i _ h => by simp [upTo, h]

theorem getD_map_upTo {α : Type} (g : Nat → α) (other : α) {j : Nat} (hj : j ∈ upTo n) :
    ((upTo n).map g).getD (j - 1) other = g j := by
  rw [mem_upTo] at hj; simp [upTo, show j - 1 < n by omega, Nat.add_sub_cancel' hj.1]

theorem exists_exact_division {cake : Interval} {valuations : List (List Segment)} (prime : IsPrime p)
    (hk : 1 ≤ k) (power : valuations.length = p ^ k)
    (tiles : ∀ V ∈ valuations, Tile cake.start cake.stop (V.map (·.toInterval))) :
    ∃ agents : List Agent, (agents.map (·.valuation)).Perm valuations ∧ IsDivision cake agents ∧
      EnvyFree agents := by
  generalize length : valuations.length = n at power
  have hn : 1 ≤ n := power ▸ Nat.pow_pos (by have := prime.1; omega)
  have wide : 0 ≤ cake.stop - cake.start :=
    (Rat.le_iff_sub_nonneg ..).mp (tile_le (tiles valuations[0] (List.getElem_mem _)))
  -- The valuations are seated from left to right, and no envy is over a multiple of the error x 0.
  let Fair (x : Nat → Rat) := x 1 = 0 ∧ x (n + 1) = 1 ∧ (∀ j ∈ upTo n, x (j - 1 + 1) ≤ x (j + 1)) ∧
    ∃ seated : List (List Segment), seated.Perm valuations ∧ ∀ j ∈ upTo n, ∀ i ∈ upTo n,
      let V := seated.getD (j - 1) []
      worth cake V (fun i => x (i + 1)) i ≤ worth cake V (fun i => x (i + 1)) j + 2 * slope cake V * x 0
  have polyhedral : Polyhedral (n + 2) Fair :=
    .and (Piecewise.eq (.var (by omega)) (.const 0)) <| .and (Piecewise.eq (.var (by omega)) (.const 1)) <|
    .and (.all fun j hj => have := mem_upTo.mp hj; Piecewise.le (.var (by omega)) (.var (by omega))) <|
    .perm _ fun _ => .all fun j hj => .all fun i hi =>
      (worth_piecewise _ _ hi).le ((worth_piecewise _ _ hj).add (.mul (.var (by omega)) _))
  have nearly : Nearly Fair := fun δ positive => by
    obtain ⟨c, owner, hc, one, near⟩ := exists_division_within prime hk power
      (fun a _ => additive_selective hn cake (valuations.getD (a - 1) [])) positive
    have perm := (one.map fun a => valuations.getD (a - 1) []).trans (.of_eq (numbered [] length))
    refine ⟨fun | 0 => δ | i + 1 => c i,
      ⟨hc.first, hc.last n n.le_refl, fun j _ => partition_mono hc (j.sub_le 1),
        _, perm, fun j hj i hi => ?_⟩, Rat.le_of_lt positive, Rat.le_refl⟩
    obtain ⟨d, _, close, best⟩ := near j hj
    rw [List.map_map, getD_map_upTo _ _ hj]
    dsimp only [Function.comp]; generalize valuations.getD (owner j - 1) [] = V at best
    have := best i hi; have := worth_near wide V close j
    have := worth_near wide V (fun i => Rat.abs_sub_comm ▸ close i) i
    clear close near tiles polyhedral Fair; grind
  obtain ⟨x, ⟨first, last, rising, seated, perm, fair⟩, exact⟩ := polyhedral.exactly nearly
  let agents := (upTo n).map fun j => Agent.mk (pieceOf cake (fun i => x (i + 1)) j) (seated.getD (j - 1) [])
  have seats : agents.map (·.valuation) = seated :=
    List.map_map.trans (numbered [] (perm.length_eq.trans length))
  refine ⟨agents, seats ▸ perm, ⟨?_, fun A hA => tiles _ (perm.subset (seats ▸ List.mem_map_of_mem hA))⟩, ?_⟩
  · have tile := tile_pieces wide (fun i => x (i + 1)) n 0 rising
    have ends : place cake 0 = cake.start ∧ place cake 1 = cake.stop := by
      simp [place, Rat.zero_add, Rat.add_comm cake.start, Rat.sub_add_cancel]
    simp only [Nat.zero_add, first, last, ends] at tile
    rw [List.map_map]; exact tile
  · refine List.forall_mem_map.mpr fun j hj => List.forall_mem_map.mpr fun i hi => ?_
    have := fair j hj i hi
    simp only [exact, Rat.mul_zero, Rat.add_zero] at this
    exact this

end Proof.Cakes
