;; The inner loop of marks.ts.
(module
  (memory (import "host" "memory") 1)

  ;; Stores a bit at `$marks` for each of the bytes `$at .. $end`, which says whether `$text` starts there.
  (func (export "mark") (param $at i32) (param $end i32) (param $text i32) (param $length i32) (param $marks i32)
    (local $first v128) (local $last v128) (local $lastOffset i32) (local $offset i32) (local $hits v128)
    (local.set $lastOffset (i32.sub (local.get $length) (i32.const 1)))
    (local.set $first (v128.load8_splat (local.get $text)))
    (local.set $last (v128.load8_splat (i32.add (local.get $text) (local.get $lastOffset))))
    (loop $strides
      ;; The first and the last byte rule out nearly every place.
      (local.set $hits
        (v128.and
          (i8x16.eq (local.get $first) (v128.load (local.get $at)))
          (i8x16.eq (local.get $last) (v128.load (i32.add (local.get $at) (local.get $lastOffset))))))
      (if (v128.any_true (local.get $hits))
        (then
          (local.set $offset (local.get $lastOffset))
          (block $done
            (loop $between
              (local.set $offset (i32.sub (local.get $offset) (i32.const 1)))
              (br_if $done (i32.le_s (local.get $offset) (i32.const 0)))
              (local.set $hits
                (v128.and
                  (local.get $hits)
                  (i8x16.eq
                    (v128.load8_splat (i32.add (local.get $text) (local.get $offset)))
                    (v128.load (i32.add (local.get $at) (local.get $offset))))))
              (br $between)))))
      (i32.store16 (local.get $marks) (i8x16.bitmask (local.get $hits)))
      (local.set $marks (i32.add (local.get $marks) (i32.const 2)))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $strides (i32.lt_u (local.get $at) (local.get $end))))))
