def facetOf (T : Triangulation) (k : Nat) (chain : Chain) : Chain :=
  keep chain fun c => every c.2 (isZero T k)

theorem facet_fast (T : Triangulation) (k) : T.facet k = facetOf T k T.boundary := by
  rw [facetOf, keep_eq]
  refine filter_iff fun _ => ?_
  simp only [every_iff, isZero_iff]

/-- `ok` holds of each point with n coordinates whose non-zero ones are l. -/
def placings (n : Nat) : List Rat → (Point → Bool) → Bool :=
  n.rec (fun l ok => l.rec (ok []) fun _ _ _ => true) fun m rest l ok =>
    (Nat.blt m (size l) || rest l fun y => ok (0 :: y)) && l.rec true fun c t _ => rest t fun y => ok (c :: y)

theorem placings_iff {n l ok} (h : ∀ c ∈ l, c ≠ 0) :
    placings n l ok ↔ ∀ y : Point, y.length = n → nonzero y = l → ok y := by
  induction n generalizing l ok with
  | zero =>
    simp only [List.length_eq_zero_iff, forall_eq]
    cases l with
    | nil => exact ⟨fun h _ => h, fun h => h rfl⟩
    | cons c l => exact iff_of_true rfl fun h => absurd h.symm (List.cons_ne_nil _ _)
  | succ n ih =>
    have zero (y) : nonzero (0 :: y) = nonzero y := rfl
    have other {c} (y) (h : c ≠ 0) : nonzero (c :: y) = c :: nonzero y :=
      List.filter_cons_of_pos (decide_eq_true h)
    refine Bool.and_eq_true_iff.trans ⟨fun ⟨first, second⟩ y length same => ?_, fun all => ⟨?_, ?_⟩⟩
    · obtain ⟨c, y, rfl⟩ := List.exists_cons_of_length_eq_add_one length
      replace length := Nat.succ.inj length
      by_cases empty : c = 0
      · rw [empty, zero] at same
        refine empty ▸ (ih h).mp ((Bool.or_eq_true_iff.mp first).resolve_left ?_) y length same
        rw [Nat.blt_eq, size_eq, ← same, ← length]
        exact Nat.not_lt.mpr (List.length_filter_le ..)
      · rw [other y empty] at same
        subst same
        exact (ih (List.forall_mem_cons.mp h).2).mp second y length rfl
    · exact Bool.or_eq_true_iff.mpr (.inr ((ih h).mpr fun y length => all (0 :: y) (congrArg _ length)))
    · cases l with
      | nil => rfl
      | cons c l =>
        obtain ⟨first, h⟩ := List.forall_mem_cons.mp h
        exact (ih h).mpr fun y length same => all _ (congrArg _ length) (same ▸ other y first)

def isVertex (T : Triangulation) (y : Point) : Bool :=
  search hashPoint T.vertices (hashPoint y) (samePoint · y)

def vertexFriendly (T : Triangulation) : Bool :=
  every T.vertices fun x => spelled (fun c next => next c) (keep x (· ≠ 0)) fun l =>
    placings T.n l (isVertex T)

theorem VertexFriendly_fast (T) : VertexFriendly T ↔ vertexFriendly T := by
  refine .symm (every_iff.trans (forall₂_congr fun x _ => ?_))
  rw [spelled_by fun c => c, List.map_id', keep_eq,
    placings_iff fun c m => of_decide_eq_true (List.mem_filter.mp m).2]
  simp only [isVertex, search_iff, samePoint_iff, exists_eq_right]; rfl

/-- fₖ of a vertex. -/
def image (T : Triangulation) (k v : Nat) : Point :=
  entry (pointOf T v) 0 (Nat.sub k 1) fun c => c ::
    Nat.rec (motive := fun _ => Point → Point) (·.rec [] fun _ t _ => t)
      (fun _ rest x => x.rec [] fun a t _ => a :: rest t) (Nat.sub k 1) (pointOf T v)

def mapsTo (T : Triangulation) (k v w : Nat) : Bool :=
  (Nat.beq (hashPoint (pointOf T w)) (hashPoint (image T k v))).rec false
    (samePoint (pointOf T w) (image T k v))

theorem mapsTo_iff {T k v w} : mapsTo T k v w ↔ T.point w = f k (T.point v) := by
  have : image T k v = f k (T.point v) := by
    rw [image, entry_eq, ← point_fast]
    refine congrArg (_ :: ·) ?_
    show _ = (T.point v).eraseIdx (Nat.sub k 1)
    generalize T.point v = x
    induction Nat.sub k 1 generalizing x with
    | zero => cases x <;> rfl
    | succ i ih => cases x; rfl; exact congrArg (_ :: ·) (ih _)
  rw [← this, point_fast, mapsTo]
  cases hashes : Nat.beq _ _ with
  | true => exact samePoint_iff
  | false => exact iff_of_false Bool.noConfusion (mt (congrArg _) (Nat.ne_of_beq_eq_false hashes))

def facesMatch (T : Triangulation) (boundary : Chain) : Bool :=
  every (upTo T.n) fun k => every (facetOf T k boundary) fun s =>
    search (fun t => tally t.2 fun w => hashPoint (pointOf T w)) (facetOf T 1 boundary)
      (tally s.2 fun v => hashPoint (image T k v)) fun t => every s.2 fun v => anyOf t.2 (mapsTo T k v)

theorem Friendly_fast (T) : Friendly T ↔ VertexFriendly T ∧ facesMatch T T.boundary := by
  simp only [Friendly, facesMatch, every_iff, search_iff, anyOf_iff, mapsTo_iff, facet_fast]

def labelsMatch (T : Triangulation) (L : Labeling) : Bool :=
  every (upTo T.n) fun k => every T.vertexNumbers fun v => (isZero T k v).rec true <|
    search (fun w => hashPoint (pointOf T w)) T.vertexNumbers (hashPoint (image T k v)) fun w =>
      mapsTo T k v w && entry L [] v fun A => entry L [] w fun B => A.Perm (B.map (π k))

theorem Consistent_fast (T L) : Consistent T L ↔ VertexFriendly T ∧ labelsMatch T L := by
  have implies (a b : Bool) : (a.rec true b : Bool) ↔ (a → b) := by cases a <;> cases b <;> decide
  simp only [Consistent, labelsMatch, every_iff, implies, isZero_iff, search_iff, Bool.and_eq_true,
    mapsTo_iff, entry_eq, decide_eq_true_iff, labels]
