/-! ## Chains as fine as one likes, by barycentric subdivision -/

namespace Proof
variable {α : Type} {n : Nat}

theorem coordinate_tabulated (m : Row) {k : Nat} (hk : k ∈ upTo n) : coordinate ((upTo n).map m) k = m k := by
  obtain ⟨low, high⟩ := mem_upTo.mp hk
  simp [coordinate, upTo, show k - 1 < n by omega, Nat.add_sub_cancel' low]

theorem f_tabulated {k : Nat} (hk : k ∈ upTo n) {m m' : Row} (same : Renamed n k m m') :
    f k ((upTo n).map m) = (upTo n).map m' := by
  rw [← tabulated_coordinate (n := n) (x := f k _)
    (by have := mem_upTo.mp hk; simp [f, List.length_eraseIdx]; grind)]
  exact List.map_congr_left fun j hj => by
    rw [coordinate_f hk hj, coordinate_tabulated m (π_mem hk hj), same j hj]

theorem inSimplex_tabulated {m : Row} :
    InSimplex n ((upTo n).map m) ↔ ∑ k ∈ upTo n, m k = 1 ∧ ∀ k ∈ upTo n, 0 ≤ m k := by simp [InSimplex]

theorem _root_.InSimplex.coordinates {x : Point} (inside : InSimplex n x) :
    ∑ k ∈ upTo n, coordinate x k = 1 ∧ ∀ k ∈ upTo n, 0 ≤ coordinate x k :=
  inSimplex_tabulated.mp ((tabulated_coordinate inside.1).symm ▸ inside)

theorem _root_.InSimplex.friend {x : Point} {k : Nat} (inside : InSimplex n x) (hk : k ∈ upTo n) :
    InSimplex n (f k x) := by
  rw [← tabulated_coordinate inside.1, f_tabulated hk fun _ _ => rfl, inSimplex_tabulated, ← sum_map,
    sum_perm (π_perm hk)]
  exact ⟨inside.coordinates.1, fun j hj => inside.coordinates.2 _ (π_mem hk hj)⟩

def average (l : List α) (g : α → Rat) : Rat := (l.length : Rat)⁻¹ * ∑ a ∈ l, g a

theorem sum_le_const {l : List α} {g : α → Rat} {b : Rat} (each : ∀ a ∈ l, g a ≤ b) :
    ∑ a ∈ l, g a ≤ l.length * b := sum_const l b ▸ sum_le each

theorem average_le_of_sum {l : List α} {g : α → Rat} {b : Rat} (nonempty : l ≠ [])
    (total : ∑ a ∈ l, g a ≤ l.length * b) : average l g ≤ b := by
  refine Rat.le_of_mul_le_mul_left (c := l.length) ?_ (Rat.natCast_pos.mpr (List.length_pos_iff.mpr nonempty))
  rwa [average, ← Rat.mul_assoc, Rat.mul_inv_cancel _ (length_ne_zero nonempty), Rat.one_mul]

theorem average_neg (l : List α) (g : α → Rat) : average l (-g ·) = -average l g := by
  have := mul_sum l g (-1)
  simp only [Rat.neg_mul, Rat.one_mul] at this
  rw [average, ← this, Rat.mul_neg]; rfl

theorem le_average {l : List α} {g : α → Rat} {b : Rat} (nonempty : l ≠ []) (each : ∀ a ∈ l, b ≤ g a) :
    b ≤ average l g := by
  have := average_le_of_sum nonempty (sum_le_const fun a h => Rat.neg_le_neg (each a h))
  rw [average_neg] at this; grind

/-- The centre of a simplex is nearer to the centres of its faces than its vertices are to each other. -/
theorem average_near {s r : List α} {g : α → Rat} {d η : Rat} (nonempty : r ≠ []) (face : r ⊆ s)
    (gain : s.length * η ≤ d) (close : ∀ x ∈ s, ∀ y ∈ s, g x - g y ≤ d) :
      average s g - average r g ≤ d - η := by
  suffices average s g - (d - η) ≤ average r g by grind
  refine le_average nonempty fun y hy => ?_
  suffices average s g ≤ g y + (d - η) by grind
  obtain ⟨p, q, rfl⟩ := List.append_of_mem (face hy)
  have := sum_le_const (l := p ++ q) (g := g) (b := g y + d) fun x hx => by
    have := close x (by grind) y (by simp); grind
  refine average_le_of_sum (by simp) ?_
  clear close; simp at this gain ⊢; grind

def mean (n : Nat) (s : List Point) : Point := (upTo n).map fun k => average s (coordinate · k)

theorem mean_inSimplex {s : List Point} (nonempty : s ≠ []) (inside : ∀ x ∈ s, InSimplex n x) :
    InSimplex n (mean n s) := by
  refine inSimplex_tabulated.mpr
    ⟨?_, fun k hk => le_average nonempty fun x hx => (inside x hx).coordinates.2 k hk⟩
  simp only [average]
  rw [← mul_sum, sum_comm, sum_congr fun x hx => (inside x hx).coordinates.1, sum_const, Rat.mul_one,
    Rat.inv_mul_cancel _ (length_ne_zero nonempty)]

/-- The sum of g over the subdivision of a simplex of m points: the cone, from its centre, over the
subdivisions of its faces. -/
def subdivide (n : Nat) : Nat → (List Point → Rat) → List Point → Rat
  | 0, g, s => if s = [] then g [] else 0
  | m + 1, g, s => δ (subdivide n m fun t => g (mean n s :: t)) s

theorem subdivide_sub (m : Nat) (g h : List Point → Rat) :
    subdivide n m (fun t => g t - h t) = fun s => subdivide n m g s - subdivide n m h s := by
  induction m generalizing g h <;> funext s <;> simp only [subdivide, δ, expand_sub, *]
  grind

theorem subdivide_δ (m : Nat) (g : List Point → Rat) : subdivide n (m + 1) (δ g) = δ (subdivide n m g) := by
  funext s
  have cone (t) : δ g (mean n s :: t) = g t - δ (fun t => g (mean n s :: t)) t := rfl
  suffices δ (subdivide n m (δ fun t => g (mean n s :: t))) s = 0 by
    rw [subdivide]; simp only [cone, subdivide_sub, expand_sub]; grind
  match m with
  | 0 => exact expand_zero fun _ _ _ => by simp [subdivide, expand]
  | m + 1 => rw [subdivide_δ m, δ_δ]

theorem subdivide_alternating (m : Nat) (g : List Point → Rat) : Alternating (subdivide n m g) := by
  induction m generalizing g with
  | zero => intro p a b q; simp [subdivide]
  | succ m ih =>
    intro p a b q
    have perm := (List.Perm.swap b a q).append_left p
    simp only [subdivide, mean, average, perm.length_eq, sum_perm perm]
    exact expand_alternating (fun _ => ih _) p a b q

theorem subdivide_friend {k : Nat} (hk : k ∈ upTo n) (m : Nat) (g : List Point → Rat) (s : List Point) :
    subdivide n m (fun t => g (t.map (f k))) s = subdivide n m g (s.map (f k)) := by
  induction m generalizing g s with
  | zero => simp [subdivide]
  | succ m ih =>
    have centre : f k (mean n s) = mean n (s.map (f k)) :=
      f_tabulated hk fun j hj => by simp only [average, sum_map, coordinate_f hk hj, List.length_map]
    simp only [subdivide, δ, expand_map, List.map_cons, centre, ← ih]

/-- No coordinate changes by more than d between the points. -/
def Close (n : Nat) (d : Rat) (s : List Point) : Prop :=
  ∀ k ∈ upTo n, ∀ x ∈ s, ∀ y ∈ s, coordinate x k - coordinate y k ≤ d

theorem subdivide_chain {d η : Rat} (positive : 0 ≤ η) (gain : n * η ≤ d) {m : Nat} {s : List Point}
    (length : s.length = m) (short : m ≤ n) (close : Close n d s) :
    IsChain (fun t => t.length = m ∧ Close n (d - η) t ∧ ∀ y ∈ t, ∃ r, r ≠ [] ∧ r ⊆ s ∧ y = mean n r)
      (subdivide n m · s) := by
  induction m generalizing s with
  | zero =>
    obtain rfl := List.eq_nil_of_length_eq_zero length
    exact .simplex (s := []) (by simp [Close])
  | succ m ih =>
    have nonempty := List.ne_nil_of_length_eq_add_one length
    have gain := Rat.le_trans
      (Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr (length ▸ short)) positive) gain
    refine .expand fun x r perm => ?_
    have face : r ⊆ s := fun _ h => perm.subset (.tail _ h)
    refine (ih (Nat.succ.inj (perm.length_eq.trans length)) (Nat.le_of_succ_le short)
      fun k hk x hx y hy => close k hk x (face hx) y (face hy)).bind
      (D := fun g t => g (mean n s :: t)) fun t ⟨size, near, centres⟩ => .simplex ?_
    have centres : ∀ y ∈ mean n s :: t, ∃ r, r ≠ [] ∧ r ⊆ s ∧ y = mean n r :=
      List.forall_mem_cons.mpr ⟨⟨s, nonempty, List.Subset.refl s, rfl⟩, fun y hy =>
        (centres y hy).imp fun _ h => ⟨h.1, h.2.1.trans face, h.2.2⟩⟩
    refine ⟨congrArg _ size, fun k hk => ?_, centres⟩
    have both (y) (hy : y ∈ mean n s :: t) : coordinate (mean n s) k - coordinate y k ≤ d - η ∧
        coordinate y k - coordinate (mean n s) k ≤ d - η := by
      obtain ⟨r, nonempty, face, rfl⟩ := centres y hy
      have above := average_near nonempty face gain (close k hk)
      have below := average_near (g := (-coordinate · k)) nonempty face gain fun x hx y hy => by
        have := close k hk y hy x hx; grind
      simp only [average_neg, mean, coordinate_tabulated _ hk] at below ⊢
      exact ⟨above, by grind⟩
    exact List.forall_mem_cons.mpr ⟨fun y hy => (both y hy).1, fun x hx =>
      List.forall_mem_cons.mpr ⟨(both x (.tail _ hx)).2, near k hk x hx⟩⟩

def Small (n : Nat) (d : Rat) (s : List Point) : Prop := s.length ≤ n ∧ Close n d s ∧ ∀ x ∈ s, InSimplex n x

theorem Symmetric.subdivided {c : List Nat → (List Point → Rat) → Rat} {d η : Rat}
    (faces : Symmetric n (Small n d) c) (positive : 0 ≤ η) (gain : n * η ≤ d) :
    Symmetric n (Small n (d - η)) fun J g => c J fun s => subdivide n s.length g s where
  chain J hJ := (faces.chain J hJ).bind fun s ⟨⟨short, close, inside⟩, face⟩ =>
    (subdivide_chain positive gain rfl short close).mono fun t ⟨length, close, centres⟩ => by
      refine ⟨⟨length ▸ short, close, fun y hy => ?_⟩, fun k hk out y hy => ?_⟩ <;>
        obtain ⟨r, nonempty, subset, rfl⟩ := centres y hy
      · exact mean_inSimplex nonempty fun x hx => inside x (subset hx)
      · rw [mean, coordinate_tabulated _ hk, average,
          sum_zero fun x hx => face k hk out x (subset hx), Rat.mul_zero]
  boundary J hJ g := by
    refine .trans (congrArg _ (funext fun s => ?_)) (faces.boundary J hJ _)
    match s with
    | [] => rfl
    | x :: s =>
      rw [List.length_cons, subdivide_δ]
      exact expand_congr fun _ r perm => by rw [Nat.succ.inj perm.length_eq]
  empty := by
    refine .trans (congrArg _ (funext fun s => ?_)) faces.empty
    match s with
    | [] => rfl
    | x :: s =>
      have := subdivide_sub (n := n) s.length (fun _ => 0) fun _ => 0
      simp only [Rat.sub_self] at this
      exact expand_zero fun _ r _ => congrFun this r
  friend k hk J hJ g _ := by
    rw [← faces.friend k hk J hJ (fun s => subdivide n s.length g s) fun p a b q => by
      simpa using subdivide_alternating _ g p a b q]
    simp only [subdivide_friend hk, List.length_map]

def corner (n j : Nat) : Point := (upTo n).map (unit j)

/-- The faces of the standard simplex, undivided. -/
theorem symmetric_corners {d : Rat} (wide : 1 ≤ d) :
    Symmetric n (Small n d) fun J g => g (J.map (corner n)) where
  chain J hJ := by
    refine .simplex ⟨⟨by simpa using hJ.length_le, fun k hk => ?_, ?_⟩, fun k hk out => ?_⟩ <;>
      simp only [List.forall_mem_map, corner]
    · simp only [coordinate_tabulated _ hk, unit]; grind
    · exact fun j hj => inSimplex_tabulated.mpr ⟨sum_unit (hJ.subset hj), by simp only [unit]; grind⟩
    · simp only [coordinate_tabulated _ hk, unit]; grind
  boundary J _ g := expand_map ..
  empty := rfl
  friend k hk J hJ g _ := by
    simp only [List.map_map]
    exact congrArg g (List.map_congr_left fun j hj => f_tabulated hk fun _ => unit_π (hJ.1.subset hj))

/-- While the cells are wider than ε, each subdivision takes ε/n off their width. -/
theorem exists_fine (hn : 1 ≤ n) {ε : Rat} (positive : 0 < ε) : ∃ c, Symmetric n (Small n ε) c := by
  have size : (0 : Rat) < n := Rat.natCast_pos.mpr hn
  obtain ⟨η, small, rfl⟩ : ∃ η, 0 < η ∧ n * η = ε :=
    ⟨(n : Rat)⁻¹ * ε, Rat.mul_pos (Rat.inv_pos.mpr size) positive, by grind⟩
  suffices ∀ (t : Nat) c, Symmetric n (Small n (n * η + t * η)) c → ∃ c, Symmetric n (Small n (n * η)) c by
    refine this η⁻¹.ceil.toNat _ (symmetric_corners ?_)
    have := Rat.mul_le_mul_of_nonneg_right
      (Rat.le_trans (Rat.le_ceil (x := η⁻¹)) (Rat.intCast_le_intCast.mpr (Int.self_le_toNat _)))
        (Rat.le_of_lt small)
    rw [Rat.inv_mul_cancel _ (Rat.ne_of_gt small), Rat.intCast_natCast] at this; grind
  intro t c faces
  induction t generalizing c with
  | zero => exact ⟨c, by simpa [Rat.add_zero] using faces⟩
  | succ t ih =>
    have := Rat.mul_nonneg (Rat.natCast_nonneg (a := t + 1)) (Rat.le_of_lt small)
    have finer := faces.subdivided (Rat.le_of_lt small) (by grind)
    rw [show n * η + (t + 1 : Nat) * η - η = n * η + t * η by grind] at finer
    exact ih _ finer

theorem labels_meet {p k : Nat} {holds : Point → Nat → Prop} (prime : IsPrime p) (_ : 1 ≤ k)
    (power : n = p ^ k) (labeling : ConsistentEverywhere n holds) {ε : Rat} (positive : 0 < ε) :
    ∃ x, InSimplex n x ∧ ∀ j ∈ upTo n, ∃ y, InSimplex n y ∧ holds y j ∧
      ∀ i ∈ upTo n, coordinate y i - coordinate x i ≤ ε ∧ coordinate x i - coordinate y i ≤ ε := by
  have hn : 1 ≤ n := power ▸ Nat.pow_pos (Nat.le_of_succ_le prime.1)
  obtain ⟨c, faces⟩ := exists_fine hn positive
  obtain ⟨s, ⟨_, close, inside⟩, all⟩ := faces.holds_all (X := InSimplex n) prime power
    ⟨fun _ h => h.1, labeling.nonempty,
      fun x hx k hk zero => ⟨hx.friend hk, labeling.consistent x hx k hk zero⟩⟩
    fun _ small => small.2.2
  obtain ⟨x, hx, _⟩ := all 1 (mem_upTo.mpr ⟨Nat.le_refl 1, hn⟩)
  exact ⟨x, inside x hx, fun j hj => (all j hj).imp fun y ⟨hy, held⟩ =>
    ⟨inside y hy, held, fun i hi => ⟨close i hi y hy x hx, close i hi x hx y hy⟩⟩⟩

end Proof
