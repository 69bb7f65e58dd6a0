/-- Every induced labeling gives a simplex one of its own choices. -/
theorem Fast.map_mem_choices {L : Labeling} {ℓ} (h : ℓ ∈ induced L) (s : Simplex)
    (inRange : ∀ v ∈ s, v < L.length) : s.map ℓ ∈ choices (s.map (labels L)) := by
  obtain ⟨c, member, rfl⟩ := List.mem_map.mp h
  have one (v) (lt : v < L.length) : c.getD v 0 ∈ labels L v := by
    clear inRange h
    induction L generalizing c v with
    | nil => simp at lt
    | cons A L ih =>
      simp only [choices, List.mem_flatMap, List.mem_map] at member
      obtain ⟨a, ha, c, hc, rfl⟩ := member
      cases v with
      | zero => exact ha
      | succ v => exact ih c hc v (by simpa using lt)
  induction s <;> simp_all [choices]

/-- Faces whose sides cancel add nothing to a sum. -/
theorem Fast.cancel (g : Simplex → Int) (l : Chain)
    (h : ∀ r ∈ l, ∑ q ∈ l.filter (·.2 == r.2), q.1 = 0) : ∑ r ∈ l, r.1 * g r.2 = 0 := by
  match l with
  | [] => rfl
  | r :: t =>
    have parts (l : Chain) : ∑ q ∈ l, q.1 * g q.2
        = (∑ q ∈ l.filter (·.2 == r.2), q.1) * g r.2 + ∑ q ∈ l.filter (·.2 != r.2), q.1 * g q.2 := by
      induction l with
      | nil => simp
      | cons q l ih => by_cases same : q.2 = r.2 <;> simp [same, ih] <;> grind
    have : (t.filter (·.2 != r.2)).length ≤ t.length := List.length_filter_le ..
    rw [parts, h r (by simp), cancel g ((r :: t).filter (·.2 != r.2))]
    · simp
    · intro q member
      obtain ⟨member, other⟩ := List.mem_filter.mp member
      rw [← h q member, List.filter_filter]
      congr 3; grind
termination_by l.length
decreasing_by simpa [Nat.lt_succ_iff] using this

/-- The paper's proof of Lemma 4.10: check each simplex alone, and the inner faces cancel. -/
theorem Fast.degreeEquality {T : Triangulation} {L : Labeling} (valid : T.Valid)
    (h : T.n ≠ 0 ∧ L.length = T.vertices.length ∧ ∀ s ∈ T.simplices, ∀ c ∈ choices (s.map (labels L)),
      spelled c (fun c => total (facesOf c 1) (fun r => r.1 * faceSign T.n r.2) == T.n * parity c) = true) :
    DegreeEquality T L := by
  intro ℓ member
  let g (face : Simplex) := faceSign T.n (face.map ℓ)
  have relabel (s : Simplex) (sign : Int) (g : Simplex → Int) : ∑ r ∈ facesOf s sign, r.1 * g (r.2.map ℓ)
      = sign * ∑ r ∈ facesOf (s.map ℓ) 1, r.1 * g r.2 := by
    have step (v t sign) : facesOf (v :: t) sign
      = ((-1) ^ t.length * sign, t) :: (facesOf t sign).map fun face => (face.1, v :: face.2) := rfl
    induction s generalizing g with
    | nil => simp [facesOf]
    | cons v t ih => simp [step, Function.comp_def, ih fun c => g (ℓ v :: c)]; grind
  have all : ∑ r ∈ faces T.oriented, r.1 * g r.2 = T.n * ideg T ℓ := by
    have nested (l : Chain) : ∑ r ∈ l.flatMap (fun c => facesOf c.2 c.1), r.1 * g r.2
        = ∑ c ∈ l, ∑ r ∈ facesOf c.2 c.1, r.1 * g r.2 := by induction l <;> simp [*]
    rw [faces_eq _ (by simpa [Triangulation.oriented] using fun s h => (valid.listed s h).2.1), nested,
      ideg, mul_sum]
    refine congrArg _ (List.map_congr_left fun c hc => ?_)
    obtain ⟨s, hs, rfl⟩ := List.mem_map.mp hc
    have := h.2.2 s hs _ (map_mem_choices member s (h.2.1 ▸ (valid.listed s hs).2.2))
    simp only [spelled_eq, total_eq, beq_iff_eq] at this
    rw [relabel _ _ (faceSign T.n), this]; grind
  have inner := cancel g ((faces T.oriented).filter fun r => ¬ T.InBoundary r.2) fun r hr => by
    obtain ⟨hr, inside⟩ := List.mem_filter.mp hr
    have sides := valid.glued r hr
    rw [if_neg (of_decide_eq_true inside)] at sides
    have : (T.sides r.2).sum = 0 := by rcases sides with e | e <;> rw [e] <;> rfl
    rw [← this, List.filter_filter, Triangulation.sides]
    congr 3; grind
  have parts (l : Chain) : ∑ r ∈ l, r.1 * g r.2 = ∑ r ∈ l.filter (T.InBoundary ·.2), r.1 * g r.2
      + ∑ r ∈ l.filter (¬ T.InBoundary ·.2), r.1 * g r.2 := by
    induction l with
    | nil => rfl
    | cons r l ih => by_cases T.InBoundary r.2 <;> simp only [List.filter_cons] <;> grind
  have outer : ∑ r ∈ T.boundary, r.1 * g r.2 = T.n * ideg T ℓ := by
    rw [← all, parts (faces T.oriented), inner, Int.add_zero]
    exact congrArg _ (congrArg _ (List.filter_congr fun _ _ => by simp))
  show _ = ((∑ r ∈ T.boundary, r.1 * g r.2 : Int) : Rat) / T.n
  have : (T.n : Rat) ≠ 0 := by simpa using h.1
  rw [outer, Rat.intCast_mul, Rat.intCast_natCast]; grind
