;; The inner loop of stops.ts.
(module
  (memory (import "host" "memory") 1)

  ;; Finds the quotes, the delimiters and the bytes up to CR in `0 .. $end`, after which 64 bytes must be none of them.
  ;; It stores the address of each plus `$shift` in the list at `$list`, and returns their number.
  (func (export "find") (param $end i32) (param $delimiter i32) (param $shift i32) (param $list i32) (result i32)
    (local $at i32) (local $next i32) (local $bit i64) (local $hits i64) (local $bytes v128) (local $delimiters v128)
    (local $quotes v128) (local $controls v128)
    (local.set $delimiters (i8x16.splat (local.get $delimiter)))
    (local.set $quotes (i8x16.splat (i32.const 34)))
    (local.set $controls (i8x16.splat (i32.const 13)))
    (local.set $next (local.get $list))
    (loop $strides
      ;; Bit N of `$hits` stands for byte N of these 64.
      (local.set $bit (i64.const 0))
      (loop $quarters
        (local.set $bytes (v128.load (local.get $at)))
        (local.set $hits
          (i64.or
            (local.get $hits)
            (i64.shl
              (i64.extend_i32_u
                (i8x16.bitmask
                  (v128.or
                    (i8x16.le_u (local.get $bytes) (local.get $controls))
                    (v128.or
                      (i8x16.eq (local.get $bytes) (local.get $quotes))
                      (i8x16.eq (local.get $bytes) (local.get $delimiters))))))
              (local.get $bit))))
        (local.set $at (i32.add (local.get $at) (i32.const 16)))
        (br_if $quarters (i64.ne (local.tee $bit (i64.add (local.get $bit) (i64.const 16))) (i64.const 64))))
      (block $done
        (loop $stops
          (br_if $done (i64.eqz (local.get $hits)))
          (i32.store (local.get $next) (i32.add (local.get $shift) (i32.wrap_i64 (i64.ctz (local.get $hits)))))
          (local.set $hits (i64.and (local.get $hits) (i64.sub (local.get $hits) (i64.const 1))))
          (local.set $next (i32.add (local.get $next) (i32.const 4)))
          (br $stops)))
      (local.set $shift (i32.add (local.get $shift) (i32.const 64)))
      (br_if $strides (i32.lt_u (local.get $at) (local.get $end))))
    (i32.shr_u (i32.sub (local.get $next) (local.get $list)) (i32.const 2))))
