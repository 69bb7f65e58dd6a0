/-- A hash only shortens a search: whatever it finds is compared in full. -/
def hashRat (c : Rat) : Nat := Nat.add c.num.natAbs (Nat.mul c.den 4294967311)

def hashPoint (x : Point) : Nat := hashOf hashRat x

def samePoint : Point → Point → Bool := alike sameRat

theorem samePoint_iff {x y} : samePoint x y = true ↔ x = y := alike_iff sameRat_iff x y

def support (x : Point) : List Rat := keep x fun c => isnt (isNought c)

theorem nonzero_eq (x) : nonzero x = support x :=
  (filter_iff fun _ => isnt_iff isNought_iff).trans (keep_eq ..).symm

def facetOf (T : Triangulation) (k : Nat) (chain : Chain) : Chain :=
  keep chain (Prod.rec fun _ face => every face (isZero T k))

theorem facet_fast (T : Triangulation) (k) : T.facet k = facetOf T k T.boundary :=
  .trans (filter_iff fun _ => every_iff.trans (forall₂_congr fun _ _ => isZero_iff)) (keep_eq ..).symm

/-- `ok` holds of each point with n coordinates whose non-zero ones are l. -/
def placings (n : Nat) : List Rat → (Point → Bool) → Bool :=
  n.rec (fun l ok => l.rec (ok []) fun _ _ _ => true) fun m rest l ok =>
    both (either (Nat.ble m.succ (size l)) (rest l fun y => ok (0 :: y)))
      (l.rec true fun c t _ => rest t fun y => ok (c :: y))

theorem placings_iff (n : Nat) : ∀ l ok, (∀ c ∈ l, c ≠ 0) →
    (placings n l ok = true ↔ ∀ y : Point, y.length = n → nonzero y = l → ok y = true) := by
  have other {c y} (h : c ≠ 0) : nonzero (c :: y) = c :: nonzero y :=
    List.filter_cons_of_pos (decide_eq_true h)
  refine n.rec (fun l ok _ => ?_) fun n ih l ok h => both_iff.trans ⟨fun found y => ?_, fun all => ⟨?_, ?_⟩⟩
  · refine .trans ?_ (forall_congr' fun _ => imp_congr_left List.length_eq_zero_iff.symm)
    refine .trans ?_ (forall_eq (p := fun y => nonzero y = l → ok y = true)).symm
    exact l.rec ⟨fun h _ => h, fun h => h rfl⟩ fun _ _ _ => iff_of_true rfl fun h =>
      absurd h.symm (List.cons_ne_nil _ _)
  · refine y.rec (fun h => absurd h.symm (Nat.succ_ne_zero _)) fun c y _ length => ?_
    refine Decidable.byCases (p := c = 0) (fun empty same => ?_) fun solid same => ?_
    · subst empty
      refine (ih l _ h).mp ((either_iff.mp found.1).resolve_left fun long => ?_) y (Nat.succ.inj length) same
      exact Nat.not_le.mpr (length.subst (motive := Nat.lt _) (Nat.lt_succ_of_le (List.length_filter_le _ y)))
        (((size_eq l).trans (congrArg _ same.symm)).subst (Nat.le_of_ble_eq_true long))
    · obtain rfl := (other solid).symm.trans same
      exact (ih _ _ fun c m => h c (.tail _ m)).mp found.2 y (Nat.succ.inj length) rfl
  · exact either_iff.mpr (.inr ((ih l _ h).mpr fun y length => all (0 :: y) (congrArg Nat.succ length)))
  · cases l with
    | nil => exact rfl
    | cons c l =>
      exact (ih l _ fun c m => h c (.tail _ m)).mpr fun y length same =>
        all (c :: y) (congrArg Nat.succ length)
        ((other (h c (.head _))).trans (congrArg _ same))

def isVertex (T : Triangulation) (y : Point) : Bool :=
  search hashPoint T.vertices (hashPoint y) (samePoint · y)

def vertexFriendly (T : Triangulation) : Bool :=
  every T.vertices fun x => written (support x) (placings T.n · (isVertex T))

theorem VertexFriendly_fast (T) : VertexFriendly T ↔ vertexFriendly T = true := by
  refine .symm (every_iff.trans (forall₂_congr fun x _ => ?_))
  rewrite [written_eq, ← nonzero_eq]
  refine (placings_iff _ _ _ fun _ m => of_decide_eq_true (List.mem_filter.mp m).2).trans ?_
  exact forall₃_congr fun _ _ _ => search_iff.trans
    ((exists_congr fun _ => and_congr_right' samePoint_iff).trans exists_eq_right)

/-- fₖ of a vertex. -/
def image (T : Triangulation) (k v : Nat) : Point :=
  place T k v fun c => c ::
    Nat.rec (motive := fun _ => Point → Point) (·.rec [] fun _ t _ => t)
      (fun _ rest x => x.rec [] fun a t _ => a :: rest t) (Nat.sub k 1) (pointOf T v)

def mapsTo (T : Triangulation) (k v w : Nat) : Bool :=
  both (Nat.beq (hashPoint (pointOf T w)) (hashPoint (image T k v))) (samePoint (pointOf T w) (image T k v))

theorem mapsTo_iff {T k v w} : mapsTo T k v w = true ↔ T.point w = f k (T.point v) := by
  refine both_iff.trans
    ((and_congr beq_iff samePoint_iff).trans ((and_iff_right_of_imp (congrArg hashPoint)).trans ?_))
  refine (onBoth Eq (point_fast T w).symm ((place_eq ..).trans (congrArg (List.cons _) ?_))).to_iff
  show _ = (T.point v).eraseIdx (Nat.sub k 1)
  rewrite [point_fast]
  generalize pointOf T v = x
  revert x
  exact (Nat.sub k 1).rec (fun x => x.rec rfl fun _ _ _ => rfl)
    fun _ ih x => x.rec rfl fun a x _ => congrArg (List.cons a) (ih x)

def facesMatch (T : Triangulation) (boundary : Chain) : Bool :=
  every (upTo T.n) fun k => every (facetOf T k boundary) <| Prod.rec fun _ s =>
    search (Prod.rec fun _ t => tally t fun w => hashPoint (pointOf T w)) (facetOf T 1 boundary)
      (tally s fun v => hashPoint (image T k v)) (Prod.rec fun _ t => every s fun v => anyOf t (mapsTo T k v))

theorem Friendly_fast (T) : Friendly T ↔ VertexFriendly T ∧ facesMatch T T.boundary = true := by
  refine and_congr_right' (.symm (every_iff.trans (forall₂_congr fun k _ => ?_)))
  rewrite [facet_fast, facet_fast]
  exact every_iff.trans <| forall₂_congr fun _ _ => search_iff.trans <| exists_congr fun _ =>
    and_congr_right' <|
    every_iff.trans <| forall₂_congr fun _ _ => anyOf_iff.trans <| exists_congr fun _ =>
      and_congr_right' mapsTo_iff

def labelsMatch (T : Triangulation) (L : Labeling) : Bool :=
  every (upTo T.n) fun k => every (keep T.vertexNumbers (isZero T k)) fun v =>
    search (fun w => hashPoint (pointOf T w)) T.vertexNumbers (hashPoint (image T k v)) fun w =>
      both (mapsTo T k v w) <| entry L [] v fun A => entry L [] w fun B =>
        spelled (fun j => forced (π k j)) B (List.isPerm A)

theorem Consistent_fast (T L) : Consistent T L ↔ VertexFriendly T ∧ labelsMatch T L = true := by
  refine and_congr_right' (.symm (every_iff.trans (forall₂_congr fun k _ => every_iff.trans ?_)))
  rewrite [keep_eq]
  refine List.forall_mem_filter.trans <| forall₂_congr fun v _ => imp_congr isZero_iff <| search_iff.trans <|
    exists_congr fun w => and_congr_right' <| both_iff.trans <| and_congr mapsTo_iff ?_
  rewrite [entry_eq, entry_eq, spelled_eq fun j => forced_eq (π k j)]
  exact List.isPerm_iff
