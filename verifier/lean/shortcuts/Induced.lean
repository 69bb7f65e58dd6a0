/-! Some induced labeling, or every one: by a witness, or by listing them. -/

theorem induced_listed (L) : induced L = mapOnto (picks L) (fun c v => nth c v 0) [] := by
  simp only [induced, mapOnto_eq, choices_eq, nth_eq, List.append_nil]

def isChoice (L : Labeling) (c : List Nat) : Bool :=
  L.rec (motive := fun _ => List Nat → Bool) List.isEmpty
    (fun A _ rest c => c.rec false fun a t _ => anyOf A (Nat.beq a) && rest t) c

theorem some_induced {L} {P : (Nat → Nat) → Prop} (c : List Nat) (h : isChoice L c ∧ P (nth c · 0)) :
    ∃ ℓ ∈ induced L, P ℓ := by
  refine ⟨_, List.mem_map.mpr ⟨c, ?_, funext fun _ => nth_eq ..⟩, h.2⟩
  replace h := h.1
  induction L generalizing c with
  | nil => exact List.mem_singleton.mpr (List.isEmpty_iff.mp h)
  | cons A L ih =>
    cases c with
    | nil => cases h
    | cons a c =>
      obtain ⟨first, rest⟩ := Bool.and_eq_true_iff.mp h
      obtain ⟨b, member, same⟩ := anyOf_iff.mp first
      exact List.mem_flatMap.mpr ⟨a, Nat.eq_of_beq_eq_true same ▸ member, List.mem_map_of_mem (ih c rest)⟩

theorem not_every_induced {L} {P : (Nat → Nat) → Prop} (c : List Nat) (h : isChoice L c ∧ ¬ P (nth c · 0)) :
    ¬ ∀ ℓ ∈ induced L, P ℓ :=
  fun all => (some_induced (P := (¬ P ·)) c h).elim fun ℓ h => h.2 (all ℓ h.1)

theorem neither {P Q : Prop} (p : ¬ P) (q : ¬ Q) : ¬ (P ∨ Q) := (·.elim p q)
