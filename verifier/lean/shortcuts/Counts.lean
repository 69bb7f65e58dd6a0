/-! The counts of patterns, in the form that the rule for tables takes. -/

def withoutRepeats (l : List Simplex) : List Simplex :=
  l.rec [] fun a t rest => (anyOf t (alike Nat.beq a)).rec (a :: rest) rest

theorem withoutRepeats_spec (l) : (withoutRepeats l).Nodup ∧ ∀ s, s ∈ withoutRepeats l ↔ s ∈ l := by
  refine l.rec ⟨.nil, fun _ => .rfl⟩ fun a t ih => ?_
  have later : anyOf t (alike Nat.beq a) = true ↔ a ∈ t :=
    anyOf_iff.trans ((exists_congr fun _ => and_congr_right' (alike_iff beq_iff ..)).trans exists_eq_right')
  rewrite [show withoutRepeats (a :: t) = (anyOf t (alike Nat.beq a)).rec (a :: withoutRepeats t)
    (withoutRepeats t) from rfl]
  cases h : anyOf t (alike Nat.beq a)
  · exact ⟨List.nodup_cons.mpr ⟨mt (later.mpr ∘ (ih.2 a).mp) (ne_true_of_eq_false h), ih.1⟩, fun s =>
      List.mem_cons.trans ((or_congr_right (ih.2 s)).trans List.mem_cons.symm)⟩
  · exact ⟨ih.1, fun s => (ih.2 s).trans (List.mem_cons.trans (or_iff_right_of_imp (· ▸ later.mp h))).symm⟩

theorem nodup_eraseDups (l : List Simplex) : l.eraseDups.Nodup := by
  induction l using (measure List.length).wf.induction with | _ l ih
  obtain _ | ⟨a, t⟩ := l
  · exact .nil
  rewrite [List.eraseDups_cons]
  exact List.nodup_cons.mpr ⟨by simp, ih _ (Nat.lt_succ_of_le (List.length_filter_le ..))⟩

def eachOnce (l : List Simplex) : List Simplex :=
  forced (Nat.div (size l) 4).succ fun parts =>
    gather (downFrom parts) fun i => withoutRepeats (having (fun s => Nat.mod (hashOf id s) parts) l i)

theorem eachOnce_perm (l : List Simplex) : l.eraseDups.Perm (eachOnce l) := by
  have member (l s) := (withoutRepeats_spec l).2 s
  have apart (n) : (downFrom n).Nodup :=
    n.rec .nil fun k => (List.nodup_cons.mpr ⟨mt mem_downFrom.mp k.lt_irrefl, ·⟩)
  rewrite [eachOnce, forced_eq, gather_eq]
  refine (List.perm_ext_iff_of_nodup (nodup_eraseDups l) (List.pairwise_flatMap.mpr
    ⟨fun _ _ => (withoutRepeats_spec _).1, (apart _).imp fun differ x hx y hy same => ?_⟩)).mpr fun s => ?_
  · rewrite [member, mem_having] at hx hy
    exact differ (hx.2.symm.trans (same ▸ hy.2))
  · simp only [List.mem_eraseDups, List.mem_flatMap, member, mem_having, mem_downFrom]
    exact ⟨fun m => ⟨_, Nat.mod_lt _ (Nat.succ_pos _), m, rfl⟩, fun ⟨_, _, m, _⟩ => m⟩

def sidesOf (simplices : List Simplex) : List Simplex := gather simplices fun s => listOf s s.erase

def isLone (simplices : List Simplex) (r : Simplex) : Bool :=
  Nat.beq (size (keep (forced (hashOf id r) (having (hashOf id) (sidesOf simplices))) (alike Nat.beq r))) 1

theorem isLone_iff {simplices r} : isLone simplices r = true ↔ (sidesOf simplices).count r = 1 := by
  rewrite [isLone, beq_iff, size_eq, keep_eq, forced_eq, having_eq, List.count_eq_length_filter,
    filter_wider fun _ h => beq_iff.mpr (congrArg _ ((alike_iff beq_iff ..).mp h).symm),
    List.filter_congr fun s _ => Bool.eq_iff_iff.mpr
      ((alike_iff beq_iff r s).trans (eq_comm.trans beq_iff_eq.symm))]
  exact .rfl

def loneSides (simplices : List Simplex) : List Simplex := keep (sidesOf simplices) (isLone simplices)

theorem outerRidges_eq (simplices) : outerRidges simplices = loneSides simplices := by
  have same : (simplices.flatMap fun s => s.map s.erase) = sidesOf simplices := by
    simp only [sidesOf, gather_eq, listOf_eq]
  rewrite [outerRidges, same]
  exact (filter_iff fun _ => isLone_iff).trans (keep_eq ..).symm

def loneFaces (rows : List Point) (simplices : List Simplex) : Chain :=
  keep (faces (orient rows simplices)) (isLone simplices ·.2)

theorem orientBoundary_eq (rows simplices) : orientBoundary rows simplices = loneFaces rows simplices := by
  refine (filter_iff fun r => ?_).trans (keep_eq ..).symm
  rewrite [outerRidges_eq, loneSides, keep_eq, List.mem_filter]
  exact iff_and_self.mpr fun h => List.count_pos_iff.mp (isLone_iff.mp h ▸ Nat.one_pos)

/-- It ignores the order of the labels. -/
def patternKey (pattern : List Nat) : Nat :=
  tally pattern fun x => Nat.mod (Nat.pow 7 (Nat.add x 30)) 4294967291

def weighed (W : Weights) : List (Int × List Nat) := gather W fun w => listOf w.2 (Prod.mk w.1)

/-- Passes on the labels in increasing order. -/
def inOrder {β : Type} (pattern : List Nat) : (List Nat → β) → β :=
  written <| pattern.rec [] fun x _ (l : List Nat) =>
    l.rec [x] fun a t rest => (Nat.ble x a).rec (a :: rest) (x :: a :: t)

theorem inOrder_spec (pattern : List Nat) :
    ∃ p, p.Perm pattern ∧ ∀ next : _ → Int, inOrder pattern next = next p := by
  refine ⟨_, ?_, written_eq _⟩
  refine pattern.rec .nil fun x _ ih => .trans ?_ (ih.cons x)
  exact List.rec (motive := fun l : List Nat => List.Perm
    (l.rec [x] fun a t rest => (Nat.ble x a).rec (a :: rest) (x :: a :: t)) (x :: l)) .rfl
    (fun a t ih => by dsimp only; cases Nat.ble x a; exact (ih.cons a).trans (.swap ..); exact .rfl) _

def lookUp (W : Weights) (pattern : List Nat) : Int :=
  total (forced (patternKey pattern) (having (Prod.rec fun _ => patternKey) (weighed W)))
    (Prod.rec fun w listed => onlyIf (either (alike Nat.beq listed pattern) (listed.isPerm pattern)) w)

theorem lookUp_eq (W pattern) : weightOf W pattern = lookUp W pattern := by
  have key {p} (h : List.Perm p pattern) : patternKey p = patternKey pattern :=
    h.rec rfl (fun _ _ _ _ => congrArg (Nat.add _)) (fun _ _ _ => Nat.add_left_comm ..) fun _ _ => Eq.trans
  have test (p) : either (alike Nat.beq p pattern) (p.isPerm pattern) = decide (p.Perm pattern) :=
    Bool.eq_iff_iff.mpr <| either_iff.trans <| (or_congr (alike_iff beq_iff ..) List.isPerm_iff).trans <|
      (or_iff_right_of_imp List.Perm.of_eq).trans decide_eq_true_iff.symm
  rewrite [lookUp, total_eq, forced_eq, having_eq, weighed, gather_eq, List.filter_flatMap, total_flatMap]
  refine total_congr fun w _ => ?_
  simp only [listOf_eq, test]
  refine w.2.rec (Int.mul_zero _) fun p l ih => ?_
  rewrite [List.map_cons, List.filter_cons, List.countP_cons]
  by_cases h : p.Perm pattern
  · simp [h, key h, onlyIf, Int.mul_add, ih, Int.add_comm]
  · split <;> split <;> simp_all [onlyIf]

def weigh (W : Weights) (pattern : List Nat) : Int := inOrder pattern fun p => forcedInt (lookUp W p) id

theorem weightOf_eq (W pattern) : weightOf W pattern = weigh W pattern := by
  obtain ⟨p, perm, same⟩ := inOrder_spec pattern
  simp only [weigh, same, forcedInt_eq, id, ← lookUp_eq, weightOf, perm.congr_right]

def countOf (k : Nat) (cells : List Simplex) (W : Weights) : Count :=
  ⟨unsigned (eachOnce (gather cells (subsets k))), weigh W⟩

theorem countOf_eq (k cells W ℓ) : count (facesWith k cells) W ℓ = countAt (countOf k cells W) ℓ := by
  simp only [countAt, countOf, unsigned, listOf_eq, gather_eq, List.map_map]
  exact (total_perm (eachOnce_perm _) _).trans
    (total_congr fun _ _ => (weightOf_eq ..).trans (Int.one_mul _).symm)

def signedCountOf (cells : Chain) (W : Weights) : Count := ⟨cells, fun p => times (signOf p) (weigh W p)⟩

theorem signedCountOf_eq (cells W ℓ) : signedCount cells W ℓ = countAt (signedCountOf cells W) ℓ :=
  total_congr fun _ _ => congrArg _ ((onBoth Int.mul (parity_eq _) (weightOf_eq ..)).trans (times_eq ..).symm)

/-- For one labeling, which is given as a list. -/
theorem countAt_listed (C : Count) (labels : List Nat) :
    countAt C (labels.getD · 0) = degree C.cells C.weight (nth labels · 0) := by
  simp only [degree_eq, nth_eq, countAt]

theorem meets_listed {H : Hypotheses} {labels : List Nat}
    (h : both (every (downFrom H.vertices) fun v => Nat.ble (nth labels v 0).succ H.labels) (both
      (every H.among fun a => every a.2 fun v => has a.1 (nth labels v 0))
      (every H.tied fun t => every t.2 fun p =>
        Nat.beq (nth labels p.2 0) (nth t.1 (nth labels p.1 0) 0))) = true) :
    Meets H (labels.getD · 0) := by
  simp only [both_iff, every_iff, mem_downFrom, Nat.ble_eq, has_iff, beq_iff, ← nth_eq] at h
  exact ⟨fun v m => h.1 v (List.mem_range.mp m), h.2⟩
