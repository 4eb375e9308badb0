;; The inner loop of simd.ts. It takes 64 bytes at a time, so that it branches about once for each line.
(module
  (memory (import "host" "memory") 1)

  ;; Finds the terminators in the bytes `$at .. $end`, which need 64 bytes of padding after them and one before.
  ;; For each it stores its address plus `$shift` in the list at `$ends`, and one more in the list at `$starts`.
  ;; It returns their number, and whether each follows a byte above the space.
  (func (export "scan")
    (param $at i32) (param $end i32) (param $terminator i32) (param $shift i32) (param $starts i32) (param $ends i32)
    (result i32 i32)
    (local $wanted v128) (local $hits i64) (local $found i32) (local $stored i32) (local $belowPlain i32)
    (local.set $wanted (i8x16.splat (local.get $terminator)))
    (loop $strides
      ;; Bit N says that byte N of the stride is a terminator.
      (local.set $hits
        (i64.or
          (i64.extend_i32_u
            (i32.or
              (i8x16.bitmask (i8x16.eq (local.get $wanted) (v128.load (local.get $at))))
              (i32.shl
                (i8x16.bitmask (i8x16.eq (local.get $wanted) (v128.load offset=16 (local.get $at))))
                (i32.const 16))))
          (i64.shl
            (i64.extend_i32_u
              (i32.or
                (i8x16.bitmask (i8x16.eq (local.get $wanted) (v128.load offset=32 (local.get $at))))
                (i32.shl
                  (i8x16.bitmask (i8x16.eq (local.get $wanted) (v128.load offset=48 (local.get $at))))
                  (i32.const 16))))
            (i64.const 32))))
      (block $done
        (loop $lines
          (br_if $done (i64.eqz (local.get $hits)))
          (local.set $found (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $hits)))))
          (local.set $hits (i64.and (local.get $hits) (i64.sub (local.get $hits) (i64.const 1))))
          ;; This turns negative at a byte up to the space, and stays so.
          (local.set $belowPlain
            (i32.or
              (local.get $belowPlain)
              (i32.sub (i32.load8_u (i32.sub (local.get $found) (i32.const 1))) (i32.const 33))))
          (local.set $found (i32.add (local.get $found) (local.get $shift)))
          (i32.store (i32.add (local.get $ends) (local.get $stored)) (local.get $found))
          (i32.store (i32.add (local.get $starts) (local.get $stored)) (i32.add (local.get $found) (i32.const 1)))
          (local.set $stored (i32.add (local.get $stored) (i32.const 4)))
          (br $lines)))
      (local.set $at (i32.add (local.get $at) (i32.const 64)))
      (br_if $strides (i32.lt_u (local.get $at) (local.get $end))))
    (i32.shr_u (local.get $stored) (i32.const 2))
    (i32.ge_s (local.get $belowPlain) (i32.const 0))))
