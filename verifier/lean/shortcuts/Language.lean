def senseBefore (last c : List Nat) : Int :=
  written (mapOnto c (fun a => a) last) fun c => (anyOf c (Nat.beq 0)).rec (signOf c) 0

theorem sense_eq (c last) : sense (c ++ last) = senseBefore last c := by
  rw [senseBefore, written_eq, mapOnto_eq, List.map_id', sense, parity_eq]
  have : anyOf (c ++ last) (Nat.beq 0) ↔ 0 ∈ c ++ last := by
    simp only [anyOf_iff, Nat.beq_eq, exists_eq_right']
  cases found : anyOf (c ++ last) (Nat.beq 0)
  · exact if_neg (mt this.mpr (ne_true_of_eq_false found))
  · exact if_pos (this.mp found)

theorem net_fast (cells last ℓ) : net cells last ℓ = degree cells (senseBefore last) ℓ := by
  simp only [degree_eq, ← sense_eq]; rfl

theorem meanNet_fast (n part ℓ) :
    meanNet n part ℓ = (degree part (fun c => total (upTo n) (senseBefore [·] c)) ℓ : Rat) / n := by
  simp only [degree_eq, total_eq, ← sense_eq]; rfl

theorem marked_fast (vertices ℓ) : marked vertices ℓ = degree (vertices.map (1, [·])) sense ℓ := by
  simp only [marked, degree_eq, List.map_map, Function.comp_def, Int.one_mul, List.map_cons, List.map_nil]

def swept (T : Triangulation) (face c : List Nat) : Int :=
  total face fun v => spelled forced
    (face.zipWith (fun u a => if pointOf T u ≤ pointOf T v then a else firstPiece T u) c ++ [firstPiece T v])
      sense

theorem prism_fast (T k ℓ) : prism T k ℓ = ∑ c ∈ T.facet k, (degree [c] (swept T c.2) ℓ : Rat) := by
  simp only [prism, degree_eq, swept, total_eq, spelled_eq (forced_eq (β := Int)), List.map_id', point_fast,
    List.zipWith_map_right, List.zipWith_self, List.map_cons, List.map_nil, List.sum_cons, List.sum_nil,
    Int.add_zero]

theorem sum_prisms (L) (cells : Chain) (g : Int × Simplex → List Nat → Int) :
    ∑ ℓ ∈ induced L, ∑ c ∈ cells, (degree [c] (g c) ℓ : Rat) = total cells fun c => chainSum L [c] (g c) := by
  have cast {α : Type} (l : List α) (g : α → Int) : ∑ a ∈ l, (g a : Rat) = (∑ a ∈ l, g a : Int) :=
    l.rec rfl fun _ _ ih => (congrArg _ ih).trans (Rat.intCast_add ..).symm
  simp only [cast, total_eq, ← sum_degree]
  congr 1
  induction cells with
  | nil => exact (sum_const _ 0).trans (Int.mul_zero _)
  | cons c cells ih => exact (sum_add ..).trans (congrArg _ ih)

def heldBy (n : Nat) (sets : Labeling) : Nat := size (keep (upTo n) fun j => anyOf sets (j ∈ ·))

theorem holding_fast (n cells L k) : holding n cells L k
    = size (keep cells fun c => Nat.beq (spelled (entry L []) c.2 (heldBy n)) k) := by
  simp only [holding, size_eq, keep_eq, List.countP_eq_length_filter, spelled_eq (entry_eq (β := Nat) L []),
    heldBy]
  refine congrArg (fun l : Chain => (l.length : Rat)) (filter_iff fun c => Nat.beq_eq.to_iff.trans ?_)
  refine iff_of_eq (congrArg (List.length · = k) (filter_iff fun j => ?_).symm)
  rw [anyOf_iff, ← List.any_eq_true, List.any_map, List.any_eq_true]
  exact exists_congr fun _ => and_congr_right' decide_eq_true_iff

def cornerLabels (L : Labeling) (oriented : Chain) : List Labeling :=
  oriented.rec [] fun c _ rest =>
    spelled (entry L []) (if 0 < c.1 then c.2 else (c.2.take 2).reverse ++ c.2.drop 2) (· :: rest)

theorem eachSimplex_fast (T L) : eachSimplex T L = cornerLabels L T.oriented := by
  simp only [cornerLabels, spelled_eq (entry_eq (β := List Labeling) L [])]
  exact T.oriented.rec (motive := fun l => l.map _ = l.rec [] _) rfl fun _ _ => congrArg _

/-- A facet, with each point cut down. -/
def lower (T : Triangulation) (k : Nat) (cut : Point → Point) (boundary : Chain) : Triangulation :=
  ⟨T.n - 1, mapOnto T.vertices cut [],
    (facetOf T k boundary).rec [] fun c _ rest => c.rec fun _ s => s :: rest⟩

theorem lower_eq {T : Triangulation} {boundary} (h : T.boundary = boundary) (k cut) :
    ⟨T.n - 1, T.vertices.map cut, (T.facet k).map (·.2)⟩ = lower T k cut boundary := by
  rw [lower, mapOnto_eq, List.append_nil, facet_fast, h]
  exact congrArg _ ((facetOf T k boundary).rec rfl fun _ _ => congrArg _)

/-- Modulo m, two factors reach whatever any number of them do. -/
theorem ProductBelow_fast (x m) : ProductBelow x m ↔
    Congruent x 1 m ∨ ∃ a ∈ upTo (m - 1), ∃ b ∈ upTo (m - 1), Congruent x (a * b : Nat) m := by
  unfold ProductBelow
  have range (a) : a ∈ upTo (m - 1) ↔ 1 ≤ a ∧ a < m := by rw [upTo, List.mem_range'_1]; omega
  have shift (p q : Nat) (same : q % m = p % m) : Congruent x p m → Congruent x q m := fun ⟨k, h⟩ => by
    have split (p : Nat) := congrArg (Nat.cast : Nat → Rat) (Nat.div_add_mod p m)
    have := split p; have := split q
    simp only [Rat.natCast_add, Rat.natCast_mul, same] at *
    exact ⟨k + (p / m : Nat) - (q / m : Nat), by
      simp only [Rat.intCast_sub, Rat.intCast_add, Rat.intCast_natCast]; grind⟩
  have two (l : List Nat) (h : ∀ a ∈ l, 1 ≤ a ∧ a < m) :
      l = [] ∨ ∃ a, (1 ≤ a ∧ a < m) ∧ ∃ b, (1 ≤ b ∧ b < m) ∧ a * b % m = l.prod % m := by
    induction l with
    | nil => exact .inl rfl
    | cons c l ih =>
      have hc := h c (.head _)
      rcases ih fun a member => h a (.tail _ member) with rfl | ⟨a, ha, b, hb, same⟩
      · exact .inr ⟨c, hc, 1, by omega, rfl⟩
      by_cases zero : l.prod % m = 0
      · exact .inr ⟨a, ha, b, hb, by rw [same, List.prod_cons, Nat.mul_mod, zero]; rfl⟩
      · exact .inr ⟨c, hc, l.prod % m, ⟨by omega, Nat.mod_lt _ (by omega)⟩, Nat.mul_mod_mod ..⟩
  simp only [range]
  constructor
  · rintro ⟨l, small, h⟩
    rcases two l small with rfl | ⟨a, ha, b, hb, same⟩
    · exact .inl h
    · exact .inr ⟨a, ha, b, hb, shift _ _ same h⟩
  · rintro (h | ⟨a, ha, b, hb, h⟩)
    · exact ⟨[], List.forall_mem_nil _, h⟩
    · exact ⟨[a, b], by simp [ha, hb], by simpa using h⟩

theorem Residue_fast (T L) : Residue T L ↔ ProductBelow (∑ ℓ ∈ induced L, bdeg T ℓ) T.n := .rfl

/-! An ownership that is friendly and diverse gives friends one owner, and so it does the two vertices
opposite a ridge. A hint is a path of such steps between two vertices of a simplex. -/

def isForced (T : Triangulation) (v w : Nat) : Bool :=
  (v ∈ T.vertexNumbers ∧ w ∈ T.vertexNumbers ∧ classOf T v = classOf T w : Bool) ||
  anyOf (keep T.simplices (v ∈ ·)) fun s => anyOf (keep T.simplices (w ∈ ·)) fun t => s.erase v = t.erase w

def forcedPath (T : Triangulation) (last : Nat) (path : List Nat) : Nat → Bool :=
  path.rec (Nat.beq · last) fun w _ rest v => isForced T v w && rest w

theorem no_ownership {T : Triangulation} (valid : T.Valid) (v w : Nat) (path : List Nat)
    (h : forcedPath T w path v ∧ v ≠ w ∧ ∃ s ∈ T.simplices, v ∈ s ∧ w ∈ s) : NoOwnership T := by
  intro ⟨W, ownership, friendly, diverse⟩
  have apart {s v} (hs : s ∈ T.simplices) (hv : v ∈ s) := List.nodup_cons.mp
    (((List.perm_cons_erase hv).map (owner W)).nodup (diverse s hs))
  have range {s v} (hs : s ∈ T.simplices) (hv : v ∈ s) : owner W v ∈ upTo T.n := by
    have below : v < W.length := ownership.1 ▸ (valid.listed s hs).2.2 v hv
    have := ownership.2 W[v] (List.getElem_mem _)
    simp [upTo, owner, below]; omega
  have step (v w) (h : isForced T v w) : owner W v = owner W w := by
    simp only [isForced, Bool.or_eq_true, decide_eq_true_iff, anyOf_iff, keep_eq, List.mem_filter,
      ← classOf_eq] at h
    rcases h with ⟨hv, hw, same⟩ | ⟨s, ⟨hs, hv⟩, t, ⟨ht, hw⟩, ridge⟩
    · exact friendly v hv w hw same
    refine Decidable.byContradiction fun differ => ?_
    have crowded : (owner W v :: owner W w :: (s.erase v).map (owner W)).Nodup :=
      List.nodup_cons.mpr ⟨fun m => (List.mem_cons.mp m).elim differ (apart hs hv).1,
        List.nodup_cons.mpr (ridge ▸ apart ht hw)⟩
    have := crowded.length_le_of_subset (l₂ := upTo T.n) <| List.forall_mem_cons.mpr ⟨range hs hv,
      List.forall_mem_cons.mpr ⟨range ht hw,
        List.forall_mem_map.mpr fun _ m => range hs (List.mem_of_mem_erase m)⟩⟩
    simp [upTo, hv, (valid.listed s hs).1] at this; omega
  obtain ⟨linked, differ, s, hs, hv, hw⟩ := h
  refine (apart hs hv).1 (List.mem_map.mpr ⟨w, (List.mem_erase_of_ne differ.symm).mpr hw, .symm ?_⟩)
  clear differ hv
  induction path generalizing v with
  | nil => exact congrArg _ (Nat.eq_of_beq_eq_true linked)
  | cons u path ih =>
    have ⟨first, rest⟩ := Bool.and_eq_true_iff.mp linked
    exact (step v u first).trans (ih u rest)
