/** The enumeration literals of the standard and IEEE packages, which a design's own literals overload. */
export const STANDARD_LITERALS: ReadonlySet<string> = new Set(
  `true false note warning error failure left right now read_mode write_mode append_mode open_ok status_error name_error
  mode_error nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fsp
  gsp rsp usp del nan quiet_nan neg_inf neg_normal neg_denormal neg_zero pos_zero pos_denormal pos_normal pos_inf isx
  fixed_round fixed_truncate fixed_saturate fixed_wrap round_nearest round_inf round_neginf round_zero`.split(/\s+/),
);
