;; The inner loop of words.ts.
(module
  (memory (import "host" "memory") 1)

  ;; Finds the words of `$count` items, whose bounds are in the lists at `$itemStarts` and `$itemEnds`. A position plus
  ;; `$shift` is its address. The words' bounds go to the lists at `$starts` and `$ends`, and after each item their
  ;; number so far goes to the list at `$totals`.
  (func (export "find")
    (param $count i32) (param $itemStarts i32) (param $itemEnds i32) (param $shift i32)
    (param $starts i32) (param $ends i32) (param $totals i32)
    (local $item i32) (local $at i32) (local $left i32) (local $firstEnd i32) (local $bit i64) (local $bytes v128)
    (local $blanks i64) (local $filled i64) (local $carry i64) (local $edges i64) (local $hits i64)
    (local $spaces v128) (local $tabs v128) (local $newlines v128)
    (local.set $spaces (i8x16.splat (i32.const 32)))
    (local.set $tabs (i8x16.splat (i32.const 9)))
    (local.set $newlines (i8x16.splat (i32.const 10)))
    (local.set $firstEnd (local.get $ends))
    (loop $items
      (local.set $at (i32.load (i32.add (local.get $itemStarts) (local.get $item))))
      (local.set $left (i32.sub (i32.load (i32.add (local.get $itemEnds) (local.get $item))) (local.get $at)))
      (loop $strides
        ;; Bit N stands for byte N of these 64. Those past the item count as blanks, which ends its last word.
        (local.set $blanks
          (select (i64.shl (i64.const -1) (i64.extend_i32_u (local.get $left))) (i64.const 0)
            (i32.lt_u (local.get $left) (i32.const 64))))
        (local.set $bit (i64.const 0))
        (loop $quarters
          (local.set $bytes
            (v128.load (i32.add (i32.add (local.get $at) (local.get $shift)) (i32.wrap_i64 (local.get $bit)))))
          (local.set $blanks
            (i64.or
              (local.get $blanks)
              (i64.shl
                (i64.extend_i32_u
                  (i8x16.bitmask
                    (v128.or
                      (i8x16.eq (local.get $bytes) (local.get $spaces))
                      (v128.or
                        (i8x16.eq (local.get $bytes) (local.get $tabs))
                        (i8x16.eq (local.get $bytes) (local.get $newlines))))))
                (local.get $bit))))
          (br_if $quarters (i64.ne (local.tee $bit (i64.add (local.get $bit) (i64.const 16))) (i64.const 64))))
        (local.set $filled (i64.xor (local.get $blanks) (i64.const -1)))
        (local.set $edges (i64.xor (local.get $filled) (i64.or (i64.shl (local.get $filled) (i64.const 1)) (local.get $carry))))
        (local.set $carry (i64.shr_u (local.get $filled) (i64.const 63)))
        (local.set $hits (i64.and (local.get $edges) (local.get $filled)))
        (block $done
          (loop $wordStarts
            (br_if $done (i64.eqz (local.get $hits)))
            (i32.store (local.get $starts) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $hits)))))
            (local.set $hits (i64.and (local.get $hits) (i64.sub (local.get $hits) (i64.const 1))))
            (local.set $starts (i32.add (local.get $starts) (i32.const 4)))
            (br $wordStarts)))
        (local.set $hits (i64.and (local.get $edges) (local.get $blanks)))
        (block $done
          (loop $wordEnds
            (br_if $done (i64.eqz (local.get $hits)))
            (i32.store (local.get $ends) (i32.add (local.get $at) (i32.wrap_i64 (i64.ctz (local.get $hits)))))
            (local.set $hits (i64.and (local.get $hits) (i64.sub (local.get $hits) (i64.const 1))))
            (local.set $ends (i32.add (local.get $ends) (i32.const 4)))
            (br $wordEnds)))
        (local.set $at (i32.add (local.get $at) (i32.const 64)))
        (br_if $strides (i32.ge_s (local.tee $left (i32.sub (local.get $left) (i32.const 64))) (i32.const 0))))
      (i32.store
        (i32.add (local.get $totals) (local.get $item))
        (i32.shr_u (i32.sub (local.get $ends) (local.get $firstEnd)) (i32.const 2)))
      (local.set $item (i32.add (local.get $item) (i32.const 4)))
      (br_if $items (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))))
