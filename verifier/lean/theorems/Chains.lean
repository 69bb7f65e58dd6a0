/-! ## Chains: inner faces cancel, so a volume is a sum over the boundary -/

namespace Proof

/-- The sum of g over a chain, with its signs. -/
def total (chain : Chain) (g : Simplex → Rat) : Rat := ∑ c ∈ chain, (c.1 : Rat) * g c.2

theorem total_congr {chain : Chain} {g h : Simplex → Rat} (same : ∀ c ∈ chain, g c.2 = h c.2) :
    total chain g = total chain h := sum_congr fun c member => by rw [same c member]

theorem total_zero {chain : Chain} {g : Simplex → Rat} (zero : ∀ c ∈ chain, g c.2 = 0) :
    total chain g = 0 := sum_zero fun c member => by rw [zero c member, Rat.mul_zero]

theorem total_add (chain : Chain) (g h : Simplex → Rat) :
    total chain (fun s => g s + h s) = total chain g + total chain h := by
  simp only [total, Rat.mul_add, sum_add]

theorem total_mul (chain : Chain) (c : Rat) (g : Simplex → Rat) :
    total chain (fun s => c * g s) = c * total chain g := by
  rw [total, total, mul_sum]; exact sum_congr fun _ _ => by grind

theorem total_sum {α : Type} (chain : Chain) (l : List α) (g : α → Simplex → Rat) :
    total chain (fun s => ∑ a ∈ l, g a s) = ∑ a ∈ l, total chain (g a) := by
  simp only [total, mul_sum]; exact sum_comm ..

theorem total_filter (chain : Chain) (p : Int × Simplex → Bool) (g : Simplex → Rat) :
    total chain g = total (chain.filter p) g + total (chain.filter (!p ·)) g := by
  rw [total, ← sum_perm (List.filter_append_perm p chain)]; simp [total]

theorem total_whole {chain : Chain} {g : Simplex → Rat} (whole : ∀ s, Whole (g s)) : Whole (total chain g) :=
  .sum fun c _ => .mul ⟨c.1, rfl⟩ (whole _)

/-- Faces whose signs cancel add nothing. -/
theorem total_cancel (g : Simplex → Rat) (l : Chain)
    (cancel : ∀ r ∈ l, ∑ q ∈ l.filter (·.2 == r.2), q.1 = 0) : total l g = 0 := by
  match l with
  | [] => rfl
  | r :: t =>
    have same : total ((r :: t).filter (·.2 == r.2)) g = 0 := by
      rw [total_congr (h := fun _ => g r.2) fun c h => by rw [eq_of_beq (List.mem_filter.mp h).2]]
      simp only [total, Rat.mul_comm _ (g r.2)]
      rw [← mul_sum, ← cast_sum, cancel r (.head _)]; simp
    rw [total_filter _ (·.2 == r.2), same,
      total_cancel g ((r :: t).filter fun q => !(q.2 == r.2)), Rat.add_zero]
    intro q member
    obtain ⟨member, other⟩ := List.mem_filter.mp member
    rw [← cancel q member, List.filter_filter]
    congr 3; grind
termination_by l.length
decreasing_by simpa [Nat.lt_succ_iff] using List.length_filter_le ..

/-- The sum of g over the faces of a simplex, with the signs of `faces`. -/
def around (g : Simplex → Rat) (s : Simplex) : Rat := -(-1) ^ s.length * expand (fun _ => g) s

theorem around_eq_sum (g : Simplex → Rat) {s : Simplex} (sorted : s.Pairwise (· < ·)) :
    around g s = ∑ v ∈ s, (-1) ^ s.countP (v < ·) * g (s.erase v) := by
  induction s generalizing g with
  | nil => simp [around, expand]
  | cons a s ih =>
    obtain ⟨least, sorted⟩ := List.pairwise_cons.mp sorted
    have all : s.countP (a < ·) = s.length := by simpa using least
    rw [List.map_cons, List.sum_cons, sum_congr (h := fun v => (-1) ^ s.countP (v < ·) * g (a :: s.erase v)),
      ← ih (fun r => g (a :: r)) sorted]
    · simp [around, expand, all, Rat.pow_succ]; grind
    · intro v member
      have := least v member
      simp [Nat.ne_of_lt this, Nat.lt_asymm this]

theorem total_faces {chain : Chain} (sorted : ∀ c ∈ chain, c.2.Pairwise (· < ·)) (g : Simplex → Rat) :
    total (faces chain) g = total chain (around g) := by
  rw [total, faces, sum_flatMap]
  refine sum_congr fun c member => ?_
  rw [around_eq_sum g (sorted c member), sum_map, mul_sum]
  exact sum_congr fun v _ => by simp; grind

/-- A boundary has no boundary. -/
theorem around_around (g : Simplex → Rat) (s : Simplex) : around (around g) s = 0 := by
  have twice := expand_twice (fun _ _ => g) s
  rw [around, expand_congr (h := fun _ r => (-1) ^ s.length * expand (fun _ => g) r), expand_mul]
  · grind
  · intro a r perm
    rw [around, ← perm.length_eq, List.length_cons, Rat.pow_succ]; grind

/-- What Lemma 4.10 needs of a triangulation. Its last facet has this too. -/
structure Glued (T : Triangulation) : Prop where
  listed : ∀ c ∈ T.oriented, c.2.length = T.n ∧ c.2.Pairwise (· < ·) ∧ ∀ v ∈ c.2, v < T.vertices.length
  cancel : ∀ g, total ((faces T.oriented).filter fun r => !decide (T.InBoundary r.2)) g = 0

variable {T : Triangulation}

theorem mem_boundary {c : Int × Simplex} : c ∈ T.boundary ↔ c ∈ faces T.oriented ∧ T.InBoundary c.2 := by
  rw [Triangulation.boundary, List.mem_filter, decide_eq_true_iff]

theorem glued_of_valid (valid : T.Valid) : Glued T where
  listed c member := by
    obtain ⟨s, hs, rfl⟩ := List.mem_map.mp member
    exact valid.listed s hs
  cancel g := total_cancel g _ fun r member => by
    obtain ⟨member, inner⟩ := List.mem_filter.mp member
    have sides := valid.glued r member
    rw [if_neg (of_decide_eq_false (Bool.not_eq_true' _ ▸ inner))] at sides
    have : (T.sides r.2).sum = 0 := by rcases sides with e | e <;> rw [e] <;> rfl
    rw [← this, List.filter_filter, Triangulation.sides]
    congr 3; grind

/-- Stokes' formula. -/
theorem Glued.stokes (glued : Glued T) (g : Simplex → Rat) :
    total T.oriented (around g) = total T.boundary g := by
  rw [← total_faces fun c h => (glued.listed c h).2.1, total_filter _ (T.InBoundary ·.2), glued.cancel]
  exact Rat.add_zero _

theorem faces_listed {chain : Chain} {m V : Nat}
    (listed : ∀ d ∈ chain, d.2.length = m ∧ d.2.Pairwise (· < ·) ∧ ∀ v ∈ d.2, v < V) {c : Int × Simplex}
    (member : c ∈ faces chain) : c.2.length + 1 = m ∧ c.2.Pairwise (· < ·) ∧ ∀ v ∈ c.2, v < V := by
  obtain ⟨d, hd, member⟩ := List.mem_flatMap.mp member
  obtain ⟨v, hv, rfl⟩ := List.mem_map.mp member
  obtain ⟨length, sorted, vertices⟩ := listed d hd
  exact ⟨length ▸ (List.perm_cons_erase hv).length_eq.symm, sorted.erase v,
    fun u h => vertices u (List.mem_of_mem_erase h)⟩

theorem Glued.face (glued : Glued T) {c : Int × Simplex} (member : c ∈ T.boundary) :
    c.2.length + 1 = T.n ∧ c.2.Pairwise (· < ·) ∧ ∀ v ∈ c.2, v < T.vertices.length :=
  faces_listed glued.listed (mem_boundary.mp member).1

/-- A map that sends each vertex to a row that sums to 1. -/
def SumsToOne (T : Triangulation) (m : Nat → Row) : Prop :=
  ∀ v < T.vertices.length, ∑ j ∈ upTo T.n, m v j = 1

/-- The signed volume of the image of T under a map from vertices to rows. -/
def vol (T : Triangulation) (m : Nat → Row) : Rat := total T.oriented fun s => Det (s.map m) (upTo T.n)

/-- The signed volume of the cone from q over the image of a face. -/
def cone (n : Nat) (m : Nat → Row) (q : Row) (face : Simplex) : Rat := Det (face.map m ++ [q]) (upTo n)

theorem cone_alternating (n : Nat) (m : Nat → Row) (q : Row) : Alternating (cone n m q) :=
  ((Det_rows_alternating _).append [q]).map m

theorem cone_congr {n : Nat} {m m' : Nat → Row} {q : Row} {face : Simplex} (same : ∀ v ∈ face, m v = m' v) :
    cone n m q face = cone n m' q face := by rw [cone, List.map_congr_left same, cone]

theorem cone_of_zero_column {n k : Nat} {m : Nat → Row} {face : Simplex} (hk : k ∈ upTo n)
    (zero : ∀ v ∈ face, m v k = 0) (q : Row) : cone n m q face = q k * cone n m (unit k) face :=
  Det_last_row hk (List.forall_mem_map.mpr zero) q

/-- Step 1: the volume is that of the cones over the boundary, from any point q. -/
theorem Glued.vol_eq_cones (glued : Glued T) {m : Nat → Row} (sums : SumsToOne T m) {q : Row}
    (sum : ∑ j ∈ upTo T.n, q j = 1) : vol T m = total T.boundary (cone T.n m q) := by
  rw [← glued.stokes]
  refine total_congr fun c member => ?_
  rw [Det_split (q := q), expand_map, List.length_map]; rfl
  exact forall_concat (fun v h => sums v ((glued.listed c member).2.2 v h)) sum

end Proof
