/-! Tables for a labeling by sets of pieces. Each vertex keeps some of its pieces, and their bits are its
label. That these labels meet some hypotheses is checked for every set that a vertex can hold. -/

def everySubset (l : List Nat) : (List Nat → Bool) → Bool :=
  l.rec (fun ok => ok []) fun a _ rest ok => both (rest ok) (rest fun A => ok (a :: A))

theorem of_everySubset {A l : List Nat} (part : A.Sublist l) : ∀ ok, everySubset l ok = true → ok A = true :=
  part.rec (fun _ h => h) (fun _ _ ih ok h => ih ok (both_iff.mp h).1)
    fun a _ ih ok h => ih (fun A => ok (a :: A)) (both_iff.mp h).2

/-- The first piece that is not in `last`, or else all of them. -/
def keptOf (last A : List Nat) : Nat := mask id ((keep A fun j => isnt (has last j)).rec A fun j _ _ => [j])

theorem of_keptOf {last A j} (h : hasBit (keptOf last A) j = true) : j ∈ A := by
  rewrite [keptOf, hasBit_mask, List.map_id, keep_eq] at h
  cases found : A.filter fun j => isnt (has last j) <;> rewrite [found] at h
  · exact h
  · exact (List.mem_filter.mp (found ▸ List.mem_cons.mpr (.inl (List.mem_singleton.mp h)))).1

def keptAllowed (bound : Nat) (among : List (List Nat)) (last pieces : List Nat) : Bool :=
  everySubset pieces fun A => A.rec true fun _ _ _ =>
    both (Nat.blt (keptOf last A) bound) (every among (has · (keptOf last A)))

def keptTied (n k : Nat) (rename there here : List Nat) : Bool :=
  everySubset (upTo n) fun A =>
    Nat.beq (keptOf here (keep (upTo n) (has (listOf A (π k))))) (nth rename (keptOf there A) 0)

/-- Vertex v may hold the piece j if `may v j`. Each tie is one that consistency asks for. -/
def keptMeet (T : Triangulation) (H : Hypotheses) (last : Labeling) (may : Nat → Nat → Bool) : Bool :=
  both (Nat.beq H.vertices (size T.vertices)) <|
  both (every H.among fun a => every a.2 (Nat.blt · H.vertices)) <|
  both (every (downFrom H.vertices) fun v => entry last [] v fun Z =>
    numerals (keep (upTo T.n) (may v)) fun pieces =>
      written (keep H.among fun a => hasBit (mask id a.2) v) fun among =>
        once (keptAllowed H.labels (listOf among (·.1)) Z pieces)) <|
  every H.tied fun t => anyOf (upTo T.n) fun k => every t.2 <| Prod.rec fun w v =>
    both (both (Nat.blt v H.vertices) (Nat.blt w H.vertices)) <|
    both (both (isZero T k v) (mapsTo T k v w)) <|
      entry last [] w fun there => entry last [] v fun here => once (keptTied T.n k t.1 there here)

/-- The pieces in ℓ's labels are held in L. -/
def Within (T : Triangulation) (L : Labeling) (ℓ : Nat → Nat) : Prop :=
  ∀ s ∈ T.simplices, ∀ v ∈ s, ∀ j, hasBit (ℓ v) j = true → j ∈ labels L v

theorem exists_kept {T L} (H last may) (h : keptMeet T H last may = true) (valid : T.Valid)
    (labeling : IsLabeling T L) (consistent : H.tied = [] ∨ Consistent T L)
    (allowed : ∀ v ∈ T.vertexNumbers, ∀ j ∈ labels L v, may v j = true) : ∃ ℓ, Meets H ℓ ∧ Within T L ℓ := by
  simp only [keptMeet, both_iff, every_iff, anyOf_iff, beq_iff, size_eq, mem_downFrom, Nat.blt_eq, entry_eq,
    numerals_eq, written_eq, once_eq, keep_eq, listOf_eq, isZero_iff, mapsTo_iff] at h
  obtain ⟨size, inside, single, ties⟩ := h
  let held (v) := (upTo T.n).filter (has (labels L v))
  have spec {v} (h : v < H.vertices) : labels L v ≠ [] ∧ ∀ j, j ∈ held v ↔ j ∈ labels L v := by
    have := labeling.2 (labels L v) (by simp [labels, labeling.1, ← size, h])
    refine ⟨this.1, fun j => ?_⟩
    rewrite [List.mem_filter, has_iff, upTo, List.mem_range'_1, Nat.add_comm, Nat.lt_succ_iff]
    exact and_iff_right_of_imp (this.2 j)
  have each {v} (h : v < H.vertices) := of_everySubset (A := held v) (by
    rewrite [show held v = _ from (filter_wider fun j m =>
      allowed v (List.mem_range.mpr (size ▸ h)) j (has_iff.mp m)).symm]
    exact List.filter_sublist) _ (single v h)
  have some {v} (h : v < H.vertices) : ∃ j A, held v = j :: A :=
    (List.exists_mem_of_ne_nil _ (spec h).1).elim fun j m =>
      List.exists_cons_of_ne_nil (List.ne_nil_of_mem (((spec h).2 j).mpr m))
  have each {v} (h : v < H.vertices) : keptOf (last.getD v []) (held v) < H.labels ∧
      ∀ a ∈ H.among, v ∈ a.2 → keptOf (last.getD v []) (held v) ∈ a.1 := by
    obtain ⟨j, A, same⟩ := some h
    simpa only [same, both_iff, Nat.blt_eq, every_iff, List.forall_mem_map, List.forall_mem_filter, has_iff,
      hasBit_mask, List.map_id] using each h
  refine ⟨fun v => keptOf (last.getD v []) (held v), ⟨fun v m => (each (List.mem_range.mp m)).1,
    fun a ha v m => (each (inside a ha v m)).2 a ha m, fun t ht pair m => ?_⟩,
    fun _ _ v _ j bit => has_iff.mp (List.mem_filter.mp (of_keptOf bit)).2⟩
  obtain ⟨k, hk, tie⟩ := ties t ht
  obtain ⟨⟨hv, hw⟩, ⟨zero, image⟩, tie⟩ := tie pair m
  obtain ⟨w, vertex, same, perm⟩ := (consistent.resolve_left (List.ne_nil_of_mem ht)).2 k hk _
    (List.mem_range.mpr (size ▸ hv)) zero
  obtain rfl : w = pair.1 := (List.getD_inj (List.mem_range.mp vertex) (size ▸ hw) <|
    List.nodup_iff_count.mpr fun x => Classical.byCases (fun m => Nat.le_of_eq (valid.distinct x m))
      fun m => List.count_eq_zero.mpr m ▸ Nat.zero_le 1).mp (same.trans image.symm)
  refine .trans (congrArg _ ?_)
    ((beq_iff.mp (of_everySubset (A := held pair.1) List.filter_sublist _ tie)).trans (nth_eq ..).symm)
  refine (List.filter_congr fun j _ => Bool.eq_iff_iff.mpr ?_).trans (keep_eq ..).symm
  simp only [has_iff, listOf_eq, perm.mem_iff, List.mem_map, (spec hw).2]

/-- The number of simplices whose labels pass a test. -/
def passing (T : Triangulation) (test : List Nat → Bool) : Count :=
  ⟨unsigned T.simplices, fun pattern => onlyIf (test pattern) (.ofNat 1)⟩

theorem of_passing {T test ℓ} (h : 1 ≤ countAt (passing T test) ℓ) :
    ∃ s ∈ T.simplices, test (s.map ℓ) = true := by
  refine Classical.byContradiction fun none => Int.not_lt.mpr h <|
    total_closed (P := (· < 1)) (by decide) (by omega) ?_
  rewrite [passing, unsigned, listOf_eq, List.forall_mem_map]
  intro s m
  simp [Bool.eq_false_iff.mpr fun h => none ⟨s, m, h⟩, onlyIf]

def holdAll (n : Nat) (pattern : List Nat) : Bool := every (upTo n) fun j => anyOf pattern (hasBit · j)

theorem of_holdAll {T L ℓ} (within : Within T L ℓ) (h : 1 ≤ countAt (passing T (holdAll T.n)) ℓ) :
    ∃ s ∈ T.simplices, ∀ j ∈ upTo T.n, ∃ v ∈ s, j ∈ labels L v := by
  obtain ⟨s, hs, all⟩ := of_passing h
  refine ⟨s, hs, fun j hj => ?_⟩
  obtain ⟨_, m, bit⟩ := anyOf_iff.mp (every_iff.mp all j hj)
  obtain ⟨v, hv, rfl⟩ := List.mem_map.mp m
  exact ⟨v, hv, within s hs v hv j bit⟩

def holdApart (n : Nat) (pattern : List Nat) : Bool :=
  matchable (listOf pattern fun x => keep (upTo n) (hasBit x)) 0

theorem of_holdApart {T L ℓ} (within : Within T L ℓ) (h : 1 ≤ countAt (passing T (holdApart T.n)) ℓ) :
    0 < fullyLabeled T L := by
  obtain ⟨s, hs, apart⟩ := of_passing h
  rewrite [holdApart, listOf_eq] at apart
  have wider (s : Simplex) : (∀ v ∈ s, ∀ j, hasBit (ℓ v) j = true → j ∈ labels L v) → ∀ P : List Nat → Prop,
      (∃ c ∈ choices ((s.map ℓ).map fun x => keep (upTo T.n) (hasBit x)), P c) →
      ∃ c ∈ choices (s.map (labels L)), P c :=
    s.rec (fun _ _ h => h) fun v s ih each P h => mem_choices.mpr <| (mem_choices.mp h).imp fun j =>
      And.imp (fun m => each v (.head _) j (List.mem_filter.mp ((keep_eq ..).subst (motive := (j ∈ ·)) m)).2)
        (ih (fun w m => each w (.tail _ m)) _)
  obtain ⟨c, m, nodup⟩ := wider s (within s hs) _ ((matchable_iff _ [] .nil).mp apart)
  exact List.countP_pos_iff.mpr ⟨s, hs, List.any_eq_true.mpr ⟨c, m, decide_eq_true (c.append_nil ▸ nodup)⟩⟩
