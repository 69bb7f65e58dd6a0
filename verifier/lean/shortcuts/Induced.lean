/-! Some induced labeling, or every one: by a witness, or by listing them. -/

theorem induced_listed (L) : induced L = mapOnto (picks L) (fun c v => nth c v 0) [] :=
  (onBoth List.map (funext fun c => funext fun v => nth_eq c v 0) (choices_eq L)).trans
    ((mapOnto_eq ..).trans (List.append_nil _)).symm

theorem Histogram_fast (T L bars) : Histogram T L bars ↔ ∑ bar ∈ bars, bar.2 = (induced L).length ∧
    ∀ bar ∈ bars, size (keep (induced L) fun ℓ => sameRat (bdeg T ℓ) bar.1) = bar.2 :=
  and_congr_right' <| forall₂_congr fun _ _ => Eq.to_iff <| congrArg (· = _) <| List.countP_map.trans <|
    (List.countP_congr fun _ _ => beq_iff_eq.trans sameRat_iff.symm).trans (count_eq ..)

def isChoice (L : Labeling) : List Nat → Bool :=
  L.rec List.isEmpty fun A _ rest c => c.rec false fun a t _ => both (anyOf A (Nat.beq a)) (rest t)

theorem some_induced {L : Labeling} {P : (Nat → Nat) → Prop} (c : List Nat)
    (h : isChoice L c = true ∧ P (nth c · 0)) :
    ∃ ℓ ∈ induced L, P ℓ := by
  refine ⟨_, List.mem_map.mpr ⟨c, ?_, funext fun _ => nth_eq ..⟩, h.2⟩
  refine L.rec (motive := fun L => ∀ c, isChoice L c = true → c ∈ choices L)
    (fun _ h => List.mem_singleton.mpr (List.isEmpty_iff.mp h)) (fun A _ ih c => ?_) c h.1
  refine c.rec (absurd · Bool.false_ne_true) fun _ c _ h =>
    (anyOf_iff.mp (both_iff.mp h).1).elim fun _ found => ?_
  exact List.mem_flatMap_of_mem ((beq_iff.mp found.2).symm.subst found.1)
    (List.mem_map_of_mem (ih c (both_iff.mp h).2))

theorem not_every_induced {L} {P : (Nat → Nat) → Prop} (c : List Nat) (h : isChoice L c ∧ ¬ P (nth c · 0)) :
    ¬ ∀ ℓ ∈ induced L, P ℓ :=
  fun all => (some_induced (P := (¬ P ·)) c h).elim fun ℓ h => h.2 (all ℓ h.1)

theorem neither {P Q : Prop} (p : ¬ P) (q : ¬ Q) : ¬ (P ∨ Q) := (·.elim p q)
