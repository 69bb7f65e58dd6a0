/-! ## The agents of the example are selective and continuous, and differ -/

namespace Proof.Cakes
open Classical Example RealLine
variable {R : Type} [RealLine R] {n a : Nat}

theorem thirds_le {l m : Nat} : (thirds l : R) ≤ thirds m ↔ l ≤ m := by
  rw [thirds, thirds, ofRat_le, ← Rat.natCast_le_natCast]; grind

theorem tastes_selective (a : Nat) : Selective 3 (tastes a : Preference R) where
  nonempty c hc := by
    have first : c 0 ≤ thirds 0 := hc.first ▸ (ofRat_le ..).mpr (by decide +kernel)
    have last : thirds 3 ≤ c 3 := hc.last 3 (by decide) ▸ (ofRat_le ..).mpr (by decide +kernel)
    unfold tastes; split
    · rcases Std.le_total (a := thirds 1) (b := c 1) with one | one
      · exact ⟨1, by decide, 0, by decide, first, one⟩
      rcases Std.le_total (a := thirds 2) (b := c 2) with two | two
      · exact ⟨2, by decide, 1, by decide, one, two⟩
      · exact ⟨3, by decide, 2, by decide, two, last⟩
    · exact (Std.le_total (a := c 1) (b := thirds a)).elim (⟨1, by decide, .inl ·⟩) (⟨2, by decide, .inr ·⟩)
  consistent c _ k hk empty j hj := by
    have never (x : R) (m) : ¬ (x ≤ thirds m ∧ thirds (m + 1) ≤ x) := fun h =>
      Nat.not_succ_le_self m (thirds_le.mp (Std.le_trans h.2 h.1))
    exact iff_of_eq <| piece_renamed (fun x y : R => tastes a (fun i => if i = 0 then x else y) 1)
      (by simp [tastes, never, Std.le_total]) hk hj empty

/-- Close to x, no point is on the other side of one of the first thirds. -/
theorem same_side {x : R} (inside : ofRat 0 ≤ x ∧ x ≤ ofRat 1) (count : Nat) :
    ∃ box : R × R, (box.1 < x ∧ x < box.2) ∧ ∀ y, box.1 < y ∧ y < box.2 → ∀ m < count,
      (y ≤ thirds m → x ≤ thirds m) ∧ (thirds m ≤ y → thirds m ≤ x) := by
  induction count with
  | zero => exact ⟨(_, _), room x inside, nofun⟩
  | succ m ih =>
    obtain ⟨⟨low, high⟩, around, same⟩ := ih
    refine ⟨(if low < thirds m ∧ thirds m < x then thirds m else low,
      if x < thirds m ∧ thirds m < high then thirds m else high),
      by clear inside same; grind, fun y near l hl => ?_⟩
    have := (same y · l); clear inside same; grind

theorem tastes_continuous (ha : a ∈ upTo 3) : Continuous 3 (tastes a : Preference R) := by
  intro c hc j hj adherent
  obtain ⟨box, side⟩ := Classical.skolem.mp fun i => same_side (partition_inside hc i) 4
  obtain ⟨d, hd, near, prefers⟩ := adherent (fun i => (box i).1) (fun i => (box i).2) fun i _ => (side i).1
  rw [mem_upTo] at ha hj
  have same (i) (hi : i ≤ j) := (side i).2 (d i) <| if zero : i = 0 then by
    subst zero; rw [hd.first, ← hc.first]; exact (side 0).1 else near i (mem_upTo.mpr (by omega))
  have start := same _ (j.sub_le 1); have stop := same j j.le_refl
  unfold tastes at prefers ⊢; split <;> simp only [*, if_true, if_false] at prefers
  · exact prefers.imp fun m ⟨hm, left, right⟩ =>
      ⟨hm, (start m (by omega)).1 left, (stop _ (by omega)).2 right⟩
  · exact prefers.imp (stop a (by omega)).1 (start a (by omega)).2

theorem tastes_differ_rationally :
    AllDiffer 3 fun a (c : Nat → Rat) => tastes a fun i => (ofRat (c i) : R) := by
  let c : Nat → Rat | 0 | 1 => 0 | 2 => 1 / 2 | _ => 1
  have hc : IsPartition 3 c :=
    ⟨rfl, fun | 0 | 1 | 2 => by decide +kernel | _ + 3 => Rat.le_refl, fun | _ + 3, _ => rfl⟩
  suffices h : ∀ a ∈ upTo 3, ∀ b ∈ upTo 3, a < b → ∃ j ∈ upTo 3,
      ¬ (tastes a (fun i => (ofRat (c i) : R)) j ↔ tastes b (fun i => (ofRat (c i) : R)) j) from
    fun a ha b hb lt => ⟨c, hc, h a ha b hb lt⟩
  simp only [tastes, thirds, ofRat_le]; decide +kernel

theorem tastes_differ : AllDiffer 3 (tastes : Nat → Preference R) := fun a ha b hb lt =>
  have ⟨_, hc, differ⟩ := tastes_differ_rationally (R := R) a ha b hb lt
  ⟨_, partition_ofRat hc, differ⟩

end Proof.Cakes
