/-! ## The trace formula on a triangulation -/

namespace Proof
variable {T : Triangulation} {L : Labeling} {Z J : List Nat} {ℓ : Nat → Nat}

theorem euler_eq_sum (g : List Nat → Rat) (l : List Nat) :
    euler g l = g [] - ∑ J ∈ nonemptySubsets l, (-1) ^ (J.length + 1) * g J := by
  induction l generalizing g with
  | nil => simp [euler, nonemptySubsets]; grind
  | cons a l ih =>
    have flipped := mul_sum (nonemptySubsets l) (fun J => (-1) ^ (J.length + 1) * g (a :: J)) (-1)
    rw [euler, ih, ih, nonemptySubsets, List.map_append, List.sum_append, sum_map, List.map_cons,
      List.sum_cons, sum_congr (g := fun J => (-1) ^ ((a :: J).length + 1) * g (a :: J))
        (h := fun J => -1 * ((-1) ^ (J.length + 1) * g (a :: J))) fun J _ => by
          rw [List.length_cons, Rat.pow_succ]; grind, ← flipped]
    simp only [List.length_cons, List.length_nil]; grind

theorem Det_units {rows : List Row} (square : rows.length = J.length) (nodup : (J ++ Z).Nodup) :
    Det (rows ++ Z.map unit) (J ++ Z) = Det rows J := by
  induction Z with
  | nil => simp
  | cons k Z ih =>
    obtain ⟨fresh, nodup⟩ := List.nodup_cons.mp (List.perm_middle.nodup nodup)
    rw [List.map_cons, (Det_rows_alternating _).move, (Det_columns_alternating _).move, square,
      ← Rat.mul_assoc, sign_squared, Det, expand, ih nodup, expand_zero]
    · simp [unit]; grind
    · intro j r perm
      rw [unit, if_neg fun same : j = k => fresh (same ▸ perm.subset (.head _)), Rat.zero_mul]

theorem faceChain_listed (valid : T.Valid) (splits : Splits T.n Z J) :
    ∀ c ∈ faceChain T Z, c.2.length = J.length ∧ c.2.Pairwise (· < ·) ∧ ∀ v ∈ c.2, v < T.vertices.length := by
  induction Z generalizing J with
  | nil => exact (length_upTo T.n ▸ splits.length_eq : J.length = T.n) ▸ (glued_of_valid valid).listed
  | cons k Z ih => exact fun c member =>
    (faces_listed (ih (splits_cons.mp splits)) (List.mem_filter.mp member).1).imp_left Nat.succ.inj

theorem total_faceChain (valid : T.Valid) (splits : Splits T.n Z J) (g : List Point → Rat) :
    order T.n (J ++ Z) * total (faceChain T Z) (fun s => g (s.map T.point)) = onFace T J g := by
  rw [onFace_eq valid splits]
  induction Z generalizing J g with
  | nil => rw [List.append_nil]; rfl
  | cons k Z ih =>
    have listed := faceChain_listed valid (splits_cons.mp splits)
    rw [List.reverse_cons, List.append_assoc, List.singleton_append, part, ← ih (splits_cons.mp splits),
      faceChain, total_within, total_faces fun c h => (listed c h).2.1, order,
      (Det_columns_alternating _).move, ← total_mul, ← total_mul]
    refine total_congr fun c member => ?_
    have := sign_squared J.length
    rw [around, δ, expand_map, (listed c member).1, List.length_cons, Rat.pow_succ, List.cons_append]; grind

theorem idegOn_eq (valid : T.Valid) (range : InRange T ℓ) (hJ : J.Sublist (upTo T.n)) :
    idegOn T J ℓ = onFace T J (minor (fun x => unit (ℓ (T.vertices.idxOf x))) J) := by
  have splits := splits_others hJ
  have perm : (J ++ others T.n J).Perm (upTo T.n) := List.perm_append_comm.trans splits
  rw [← total_faceChain valid splits, ← total_mul, idegOn, cast_sum]
  refine sum_congr fun c member => (Rat.intCast_mul ..).trans (congrArg _ ?_)
  obtain ⟨length, _, vertices⟩ := faceChain_listed valid splits c member
  have rows : (c.2.map T.point).map (fun x => unit (ℓ (T.vertices.idxOf x))) = (c.2.map ℓ).map unit := by
    simp only [List.map_map]
    exact List.map_congr_left fun v hv => congrArg (unit <| ℓ ·) (idxOf_point valid (vertices v hv))
  obtain ⟨sign, reorder⟩ := order_spec perm
  show (parity (_ ++ others T.n J) : Rat) = _ * Det _ J
  rw [rows, ← Det_units (by simpa) (perm.symm.nodup (nodup_upTo _)), reorder _ (Det_columns_alternating _),
    ← List.map_append, ← parity_eq_Det (by simpa [length] using perm.length_eq)]
  · grind
  · exact List.forall_mem_append.mpr ⟨List.forall_mem_map.mpr fun v hv => range v (vertices v hv),
      fun k hk => (List.mem_filter.mp hk).1⟩

theorem trace_of_valid (hn : 1 ≤ T.n) (valid : T.Valid) (labeling : IsLabeling T L) :
    Trace T L := fun ℓ member => by
  have range := induced_inRange labeling member
  have zero := (faces_of_valid valid).trace (m := fun x => unit (ℓ (T.vertices.idxOf x))) hn
    fun s cell x hx => sum_unit (range _ (List.idxOf_lt_length_of_mem (cell.vertices valid hx)))
  rw [← euler_congr fun J => idegOn_eq valid range, euler_eq_sum, idegOn_eq valid range (List.nil_sublist _),
    onFace_nil valid] at zero
  refine Rat.intCast_inj.mp ?_
  simp [cast_sum]; grind

end Proof
