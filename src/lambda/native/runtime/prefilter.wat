;; The inner loop of prefilter.ts.
(module
  (memory (import "host" "memory") 1)

  ;; Sets a bit at `$bits` for each of the bytes `$at .. $end` at which all checks hold. They lie
  ;; from 0 to `$checksEnd`, at least three, as three bytes each: an offset, the lowest byte allowed there, and how many more are.
  ;; It returns whether it has set any.
  (func (export "scan") (param $at i32) (param $end i32) (param $checksEnd i32) (param $bits i32) (result i32)
    (local $offset1 i32) (local $low1 v128) (local $more1 v128) (local $offset2 i32) (local $low2 v128) (local $more2 v128)
    (local $offset3 i32) (local $low3 v128) (local $more3 v128) (local $check i32) (local $hits v128) (local $all v128)
    (local.set $offset1 (i32.load8_u (i32.const 0)))
    (local.set $low1 (v128.load8_splat (i32.const 1)))
    (local.set $more1 (v128.load8_splat (i32.const 2)))
    (local.set $offset2 (i32.load8_u (i32.const 3)))
    (local.set $low2 (v128.load8_splat (i32.const 4)))
    (local.set $more2 (v128.load8_splat (i32.const 5)))
    (local.set $offset3 (i32.load8_u (i32.const 6)))
    (local.set $low3 (v128.load8_splat (i32.const 7)))
    (local.set $more3 (v128.load8_splat (i32.const 8)))
    (loop $strides
      ;; The first three rule out nearly every place.
      (local.set $hits
        (v128.and
          (i8x16.le_u (i8x16.sub (v128.load (i32.add (local.get $at) (local.get $offset1))) (local.get $low1)) (local.get $more1))
          (v128.and
            (i8x16.le_u (i8x16.sub (v128.load (i32.add (local.get $at) (local.get $offset2))) (local.get $low2)) (local.get $more2))
            (i8x16.le_u (i8x16.sub (v128.load (i32.add (local.get $at) (local.get $offset3))) (local.get $low3)) (local.get $more3)))))
      (if (v128.any_true (local.get $hits))
        (then
          (local.set $check (i32.const 9))
          (block $done
            (loop $others
              (br_if $done (i32.ge_u (local.get $check) (local.get $checksEnd)))
              (local.set $hits
                (v128.and
                  (local.get $hits)
                  (i8x16.le_u
                    (i8x16.sub
                      (v128.load (i32.add (local.get $at) (i32.load8_u (local.get $check))))
                      (v128.load8_splat offset=1 (local.get $check)))
                    (v128.load8_splat offset=2 (local.get $check)))))
              (local.set $check (i32.add (local.get $check) (i32.const 3)))
              (br $others)))
          (local.set $all (v128.or (local.get $all) (local.get $hits)))
          (i32.store16 (local.get $bits) (i32.or (i32.load16_u (local.get $bits)) (i8x16.bitmask (local.get $hits))))))
      (local.set $bits (i32.add (local.get $bits) (i32.const 2)))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $strides (i32.lt_u (local.get $at) (local.get $end))))
    (v128.any_true (local.get $all))))
