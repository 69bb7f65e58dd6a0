/-! Every degree is a sum over cells, of a function of each cell's labels. -/

def total {α : Type} (l : List α) (term : α → Int) : Int := l.rec (.ofNat 0) fun a _ => add (term a)

theorem total_eq {α : Type} (l : List α) (term : α → Int) : total l term = (l.map term).sum :=
  l.rec rfl fun a _ ih => (add_eq ..).trans (congrArg (Int.add (term a)) ih)

theorem count_eq {α : Type} (l : List α) (p) : l.countP p = size (keep l p) :=
  List.countP_eq_length_filter.trans ((size_eq _).trans (congrArg _ (keep_eq l p))).symm

def inversions (l : List Nat) : Nat := l.rec 0 fun a t => Nat.add (size (keep t fun b => Nat.ble b.succ a))

def onlyIf (b : Bool) (z : Int) : Int := b.rec (.ofNat 0) z

theorem onlyIf_eq {b : Bool} {x z : Int} : (b = true → x = z) → (b ≠ true → x = .ofNat 0) → x = onlyIf b z :=
  b.rec (fun _ no => no Bool.false_ne_true) fun yes _ => yes rfl

def signOf (l : List Nat) : Int := onlyIf (allDifferent id l) (forced (inversions l) (Int.pow (.negSucc 0)))

theorem parity_cases (l : List Nat) :
    (l.Nodup → parity l = Int.pow (.negSucc 0) (inversions l)) ∧ (¬ l.Nodup → parity l = .ofNat 0) := by
  refine l.rec ⟨fun _ => rfl, fun h => absurd .nil h⟩ fun a t ih => ⟨fun h => ?_, fun h => ?_⟩
  · have h := List.nodup_cons.mp h
    refine (if_neg h.1).trans
      (.trans (onBoth Int.mul (congrArg (Int.pow _) ?_) (ih.1 h.2)) (Int.pow_add ..).symm)
    exact (List.countP_congr fun _ _ => decide_eq_true_iff.trans Nat.ble_eq.to_iff.symm).trans (count_eq ..)
  · exact ite_eq_left_iff.mpr fun fresh =>
      (congrArg (Int.mul _) (ih.2 fun rest => h (List.nodup_cons.mpr ⟨fresh, rest⟩))).trans (Int.mul_zero _)

theorem distinct_iff {l : List Nat} : allDifferent id l = true ↔ l.Nodup :=
  allDifferent_iff.trans (congrArg List.Nodup l.map_id).to_iff

theorem parity_eq (l) : parity l = signOf l :=
  onlyIf_eq (fun yes => ((parity_cases l).1 (distinct_iff.mp yes)).trans (forced_eq ..).symm)
    ((parity_cases l).2 ∘ mt distinct_iff.mpr)

def faceSign (n : Nat) (c : List Nat) : Int :=
  total (upTo n) fun j => onlyIf (allDifferent id (j :: c)) (written (mapOnto c id [j]) signOf)

theorem faceSign_eq (n c) : ((upTo n).map fun j => parity (c ++ [j])).sum = faceSign n c := by
  refine .trans (congrArg _ (List.map_congr_left fun j _ => onlyIf_eq (fun _ => ?_) fun no => ?_))
    (total_eq ..).symm
  · rewrite [written_eq, mapOnto_eq, List.map_id]; exact parity_eq _
  · exact (parity_cases _).2 (mt (distinct_iff.mpr ∘ (List.perm_append_singleton j c).nodup) no)

def degree (chain : Chain) (g : List Nat → Int) (ℓ : Nat → Nat) : Int :=
  total chain (Prod.rec fun sign s => spelled (fun v => forced (ℓ v)) s fun c => times sign (g c))

theorem degree_eq (chain g ℓ) : degree chain g ℓ = ∑ c ∈ chain, c.1 * g (c.2.map ℓ) :=
  (total_eq ..).trans (congrArg _ (List.map_congr_left fun c _ =>
    (spelled_eq (fun v => forced_eq (ℓ v)) c.2 _).trans (times_eq ..)))

theorem ideg_fast (T ℓ) : ideg T ℓ = degree T.oriented signOf ℓ :=
  (degree_eq _ parity ℓ).symm.trans (congrArg (degree _ · ℓ) (funext parity_eq))

theorem bdegOn_fast (n part ℓ) :
    bdegOn n part ℓ = (Int.cast (degree part (faceSign n) ℓ) : Rat) / Nat.cast n := by
  rewrite [degree_eq, ← funext (faceSign_eq n)]; exact rfl

theorem degree_comp (chain g ℓ) (r : Nat → Nat) :
    degree chain g (r ∘ ℓ) = degree chain (spelled (fun a => forced (r a)) · g) ℓ := by
  simp only [degree_eq, spelled_eq fun a => forced_eq (β := Int) (r a), List.map_map]

theorem labels_fast (L v) : labels L v = nth L v [] := nth_eq ..

def picks (L : Labeling) : List (List Nat) :=
  L.rec [[]] fun A _ rest => A.rec [] fun a _ => mapOnto rest (List.cons a)

theorem choices_eq (L : Labeling) : choices L = picks L :=
  L.rec rfl fun A L ih => A.rec rfl fun a A more => .trans
    (congr (congrArg (fun l => List.append (List.map (List.cons a) l)) ih) (a₁ := choices (A :: L)) more)
    (mapOnto_eq (picks L) (List.cons a) (picks (A :: L))).symm

theorem mem_choices {A L} {P : List Nat → Prop} :
    (∃ c ∈ choices (A :: L), P c) ↔ ∃ a ∈ A, ∃ c ∈ choices L, P (a :: c) :=
  ⟨fun h => h.elim fun _ h => (List.mem_flatMap.mp h.1).imp fun _ => And.imp_right fun m =>
      (List.mem_map.mp m).imp fun _ => And.imp_right (·.symm.subst h.2),
    fun h => h.elim fun _ ha => ha.2.elim fun _ hc =>
      ⟨_, List.mem_flatMap_of_mem ha.1 (List.mem_map_of_mem hc.1), hc.2⟩⟩

/-- Distinct labels can be chosen, none of them among the bits of `taken`. -/
def matchable (sets : Labeling) : Nat → Bool :=
  sets.rec (fun _ => true) fun A _ rest taken => anyOf A fun a =>
    both (isnt (hasBit taken a)) (forced (Nat.lor (Nat.pow 2 a) taken) rest)

theorem matchable_iff (sets : Labeling) : ∀ taken : List Nat, taken.Nodup →
    (matchable sets (mask id taken) = true ↔ ∃ c ∈ choices sets, (c ++ taken).Nodup) := by
  refine sets.rec (fun _ h => iff_of_true rfl ⟨[], .head _, h⟩) fun A sets ih taken nodup => ?_
  refine anyOf_iff.trans (.trans (exists_congr fun a => and_congr_right' ?_) mem_choices.symm)
  have fresh := isnt_iff (hasBit_mask.trans (congrArg (a ∈ ·) taken.map_id).to_iff)
  have rest (h) := (ih (a :: taken) (List.nodup_cons.mpr ⟨fresh.mp h, nodup⟩)).trans
    (exists_congr fun _ => and_congr_right' List.perm_middle.nodup_iff)
  refine both_iff.trans ?_
  rewrite [forced_eq]
  refine (and_congr_right rest).trans (and_iff_right_of_imp fun h => h.elim fun _ h => fresh.mpr ?_)
  exact mt (List.mem_append_right _) (List.nodup_cons.mp h.2).1

theorem fullyLabeled_fast (T L) :
    fullyLabeled T L = size (keep T.simplices fun s => spelled (entry L []) s (matchable · 0)) := by
  refine .trans (List.countP_congr fun s _ => List.any_eq_true.trans ?_) (count_eq ..)
  rewrite [spelled_eq (entry_eq L [])]
  refine .trans (exists_congr fun c => and_congr_right' ?_) (matchable_iff _ [] .nil).symm
  exact decide_eq_true_iff.trans (congrArg List.Nodup c.append_nil.symm).to_iff

instance Congruent_decided (a b m) : Decidable (Congruent a b m) := by
  refine decided (either (sameRat a b)
    (sameRat a (Rat.add b (Rat.mul (Int.cast (Rat.div (Rat.sub a b) m).num) m)))) ?_
  refine either_iff.trans
    ((or_congr sameRat_iff sameRat_iff).trans ⟨fun h => h.elim (fun h => ?_) (⟨_, ·⟩), fun h => ?_⟩)
  · exact ⟨.ofNat 0, h.trans ((congrArg _ (Rat.zero_mul m)).trans (Rat.add_zero b)).symm⟩
  obtain ⟨k, rfl⟩ := h
  refine Classical.byCases (fun zero : m = 0 => .inl ?_) fun nonzero => .inr ?_
  · exact (congrArg _ ((congrArg _ zero).trans (Rat.mul_zero _))).trans (Rat.add_zero b)
  exact congrArg (a₁ := Int.cast k) (fun q : Rat => Rat.add b (Rat.mul (Int.cast q.num) m)) <| .symm <|
    (onLeft Rat.div ((onLeft Rat.sub (Rat.add_comm ..)).trans Rat.add_sub_cancel)).trans
      (Rat.mul_div_cancel nonzero)
