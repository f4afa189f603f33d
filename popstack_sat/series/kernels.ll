; The hot loops of the series stage, as LLVM IR. kernels.py compiles them and says what they compute.

; ---- The transfer matrix modulo eight primes, one in each lane of a vector ----

; The sum so far, plus the residues of one edge's target.
define private <8 x i64> @add_target(<8 x i64> %sum, ptr %old, ptr %targets, i64 %edge, i64 %member) alwaysinline {
  %at = getelementptr [4 x i32], ptr %targets, i64 %edge, i64 %member
  %narrow = load i32, ptr %at
  %target = zext i32 %narrow to i64
  %from = getelementptr <8 x i64>, ptr %old, i64 %target
  %residues = load <8 x i64>, ptr %from, align 8
  %total = add <8 x i64> %sum, %residues
  ret <8 x i64> %total
}

; Each prime is 2^bits - c, so low + 2^bits * high has the residue of low + c * high, which is barely over 2^bits.
define private void @store_folded(<8 x i64> %sum, ptr %new, i64 %quad, i64 %member,
                                  <8 x i64> %bits, <8 x i64> %mask, <8 x i64> %excess) alwaysinline {
  %low = and <8 x i64> %sum, %mask
  %high = lshr <8 x i64> %sum, %bits
  ; Both factors fit in 32 bits. Saying so gets a faster multiplication.
  %high32 = trunc <8 x i64> %high to <8 x i32>
  %high64 = zext <8 x i32> %high32 to <8 x i64>
  %excess32 = trunc <8 x i64> %excess to <8 x i32>
  %excess64 = zext <8 x i32> %excess32 to <8 x i64>
  %product = mul <8 x i64> %high64, %excess64
  %folded = add <8 x i64> %low, %product
  %to = getelementptr [4 x <8 x i64>], ptr %new, i64 %quad, i64 %member
  store <8 x i64> %folded, ptr %to, align 8
  ret void
}

; States go four at a time, as in transfer.Layout. Every loop runs at least once.
define void @walk(i64 %quads, ptr %degrees, ptr %targets, ptr %first, ptr %second, ptr %constants,
                  i64 %start, i64 %steps, ptr %counts) {
entry:
  %bits = load <8 x i64>, ptr %constants, align 8
  %mask.at = getelementptr <8 x i64>, ptr %constants, i64 1
  %mask = load <8 x i64>, ptr %mask.at, align 8
  %excess.at = getelementptr <8 x i64>, ptr %constants, i64 2
  %excess = load <8 x i64>, ptr %excess.at, align 8
  br label %each_step
each_step:
  %step = phi i64 [0, %entry], [%step.next, %step_done]
  %old = phi ptr [%first, %entry], [%new, %step_done]
  %new = phi ptr [%second, %entry], [%old, %step_done]
  br label %each_quad
each_quad:
  %quad = phi i64 [0, %each_step], [%quad.next, %quad_done]
  %begin = phi i64 [0, %each_step], [%end, %quad_done]
  %degree.at = getelementptr i32, ptr %degrees, i64 %quad
  %degree32 = load i32, ptr %degree.at
  %degree = zext i32 %degree32 to i64
  %end = add i64 %begin, %degree
  br label %each_edge
each_edge:
  %edge = phi i64 [%begin, %each_quad], [%edge.next, %each_edge]
  %a = phi <8 x i64> [zeroinitializer, %each_quad], [%a.next, %each_edge]
  %b = phi <8 x i64> [zeroinitializer, %each_quad], [%b.next, %each_edge]
  %c = phi <8 x i64> [zeroinitializer, %each_quad], [%c.next, %each_edge]
  %d = phi <8 x i64> [zeroinitializer, %each_quad], [%d.next, %each_edge]
  %a.next = call <8 x i64> @add_target(<8 x i64> %a, ptr %old, ptr %targets, i64 %edge, i64 0)
  %b.next = call <8 x i64> @add_target(<8 x i64> %b, ptr %old, ptr %targets, i64 %edge, i64 1)
  %c.next = call <8 x i64> @add_target(<8 x i64> %c, ptr %old, ptr %targets, i64 %edge, i64 2)
  %d.next = call <8 x i64> @add_target(<8 x i64> %d, ptr %old, ptr %targets, i64 %edge, i64 3)
  %edge.next = add i64 %edge, 1
  %more_edges = icmp ult i64 %edge.next, %end
  br i1 %more_edges, label %each_edge, label %quad_done
quad_done:
  call void @store_folded(<8 x i64> %a.next, ptr %new, i64 %quad, i64 0, <8 x i64> %bits, <8 x i64> %mask, <8 x i64> %excess)
  call void @store_folded(<8 x i64> %b.next, ptr %new, i64 %quad, i64 1, <8 x i64> %bits, <8 x i64> %mask, <8 x i64> %excess)
  call void @store_folded(<8 x i64> %c.next, ptr %new, i64 %quad, i64 2, <8 x i64> %bits, <8 x i64> %mask, <8 x i64> %excess)
  call void @store_folded(<8 x i64> %d.next, ptr %new, i64 %quad, i64 3, <8 x i64> %bits, <8 x i64> %mask, <8 x i64> %excess)
  %quad.next = add i64 %quad, 1
  %more_quads = icmp ult i64 %quad.next, %quads
  br i1 %more_quads, label %each_quad, label %step_done
step_done:
  %count.from = getelementptr <8 x i64>, ptr %new, i64 %start
  %count = load <8 x i64>, ptr %count.from, align 8
  %count.to = getelementptr <8 x i64>, ptr %counts, i64 %step
  store <8 x i64> %count, ptr %count.to, align 8
  %step.next = add i64 %step, 1
  %more_steps = icmp ult i64 %step.next, %steps
  br i1 %more_steps, label %each_step, label %done
done:
  ret void
}

; ---- Berlekamp and Massey's algorithm modulo one prime p ----
; Products are Montgomery's, with R = 2^64, so nothing divides. %q is 1/p modulo R; %one is R and %r2 is R^2 modulo p.

define private i128 @wide_product(i64 %x, i64 %y) alwaysinline {
  %x.wide = zext i64 %x to i128
  %y.wide = zext i64 %y to i128
  %product = mul i128 %x.wide, %y.wide
  ret i128 %product
}

define private i64 @high_word(i128 %x) alwaysinline {
  %shifted = lshr i128 %x, 64
  %word = trunc i128 %shifted to i64
  ret i64 %word
}

define private i64 @minus(i64 %x, i64 %y, i64 %p) alwaysinline {
  %difference = sub i64 %x, %y
  %sign = ashr i64 %difference, 63
  %correction = and i64 %sign, %p
  %result = add i64 %difference, %correction
  ret i64 %result
}

; x * y / R, for any word x and y < p.
define private i64 @times(i64 %x, i64 %y, i64 %p, i64 %q) alwaysinline {
  %product = call i128 @wide_product(i64 %x, i64 %y)
  %yq = mul i64 %y, %q
  %m = mul i64 %x, %yq
  %multiple = call i128 @wide_product(i64 %m, i64 %p)
  %product.high = call i64 @high_word(i128 %product)
  %multiple.high = call i64 @high_word(i128 %multiple)
  %result = call i64 @minus(i64 %product.high, i64 %multiple.high, i64 %p)
  ret i64 %result
}

; R^2 / x, by Fermat's little theorem.
define private i64 @inverse(i64 %x, i64 %p, i64 %q, i64 %one) {
entry:
  %exponent = sub i64 %p, 2
  br label %each_bit
each_bit:
  %rest = phi i64 [%exponent, %entry], [%rest.next, %each_bit]
  %square = phi i64 [%x, %entry], [%square.next, %each_bit]
  %power = phi i64 [%one, %entry], [%power.next, %each_bit]
  %odd = trunc i64 %rest to i1
  %factor = select i1 %odd, i64 %square, i64 %one
  %power.next = call i64 @times(i64 %power, i64 %factor, i64 %p, i64 %q)
  %square.next = call i64 @times(i64 %square, i64 %square, i64 %p, i64 %q)
  %rest.next = lshr i64 %rest, 1
  %more = icmp ne i64 %rest.next, 0
  br i1 %more, label %each_bit, label %done
done:
  ret i64 %power.next
}

; The sum of polynomial[i] * term[-i] for i from 0 to degree, times -1/R. Only the sum, of three words, is reduced.
define private i64 @discrepancy(ptr %polynomial, i64 %degree, ptr %term, i64 %p, i64 %q, i64 %one, i64 %r2) {
entry:
  br label %each
each:
  %i = phi i64 [0, %entry], [%i.next, %each]
  %sum = phi i192 [0, %entry], [%sum.next, %each]
  %x.at = getelementptr i64, ptr %polynomial, i64 %i
  %x = load i64, ptr %x.at
  %back = sub i64 0, %i
  %y.at = getelementptr i64, ptr %term, i64 %back
  %y = load i64, ptr %y.at
  %product = call i128 @wide_product(i64 %x, i64 %y)
  %product.wide = zext i128 %product to i192
  %sum.next = add i192 %sum, %product.wide
  %i.next = add i64 %i, 1
  %more = icmp ult i64 %i, %degree
  br i1 %more, label %each, label %done
done:
  %word0 = trunc i192 %sum.next to i64
  %upper = lshr i192 %sum.next, 64
  %upper128 = trunc i192 %upper to i128
  %word1 = trunc i128 %upper128 to i64
  %word2 = call i64 @high_word(i128 %upper128)
  %part0 = call i64 @times(i64 %word0, i64 1, i64 %p, i64 %q)
  %part1 = call i64 @times(i64 %word1, i64 %one, i64 %p, i64 %q)
  %part2 = call i64 @times(i64 %word2, i64 %r2, i64 %p, i64 %q)
  %less0 = call i64 @minus(i64 0, i64 %part0, i64 %p)
  %less1 = call i64 @minus(i64 %less0, i64 %part1, i64 %p)
  %less2 = call i64 @minus(i64 %less1, i64 %part2, i64 %p)
  ret i64 %less2
}

; to[i] -= factor * from[i] for i from 0 to degree.
define private void @subtract_multiple(ptr %to, ptr %from, i64 %degree, i64 %factor, i64 %p, i64 %q) {
entry:
  br label %each
each:
  %i = phi i64 [0, %entry], [%i.next, %each]
  %x.at = getelementptr i64, ptr %to, i64 %i
  %x = load i64, ptr %x.at
  %y.at = getelementptr i64, ptr %from, i64 %i
  %y = load i64, ptr %y.at
  %product = call i64 @times(i64 %y, i64 %factor, i64 %p, i64 %q)
  %result = call i64 @minus(i64 %x, i64 %product, i64 %p)
  store i64 %result, ptr %x.at
  %i.next = add i64 %i, 1
  %more = icmp ult i64 %i, %degree
  br i1 %more, label %each, label %done
done:
  ret void
}

declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)

; Returns the length of the shortest recurrence, and leaves its polynomial in %current, which starts as 1.
; %previous is the polynomial from before the length last grew, %gap terms ago, and %scale the inverse of its failure.
; Only ratios of failures matter, so their common factor -1/R does not, and terms and polynomials need no conversion.
define i64 @berlekamp_massey(ptr %terms, i64 %size, ptr %current, ptr %first, ptr %second,
                             i64 %p, i64 %q, i64 %one, i64 %r2) {
entry:
  br label %each_term
each_term:
  %n = phi i64 [0, %entry], [%n.next, %next]
  %length = phi i64 [0, %entry], [%length.next, %next]
  %previous = phi ptr [%first, %entry], [%previous.next, %next]
  %spare = phi ptr [%second, %entry], [%spare.next, %next]
  %previous.length = phi i64 [0, %entry], [%previous.length.next, %next]
  %gap = phi i64 [1, %entry], [%gap.next, %next]
  %scale = phi i64 [%one, %entry], [%scale.next, %next]
  %n.next = add i64 %n, 1
  %gap.wider = add i64 %gap, 1
  %term = getelementptr i64, ptr %terms, i64 %n
  %failure = call i64 @discrepancy(ptr %current, i64 %length, ptr %term, i64 %p, i64 %q, i64 %one, i64 %r2)
  %holds = icmp eq i64 %failure, 0
  br i1 %holds, label %next, label %fails
fails:
  %factor = call i64 @times(i64 %failure, i64 %scale, i64 %p, i64 %q)
  %shifted = getelementptr i64, ptr %current, i64 %gap
  %twice = shl i64 %length, 1
  %too_short = icmp ule i64 %twice, %n
  br i1 %too_short, label %lengthen, label %correct
correct:
  call void @subtract_multiple(ptr %shifted, ptr %previous, i64 %previous.length, i64 %factor, i64 %p, i64 %q)
  br label %next
lengthen:
  %words = add i64 %length, 1
  %bytes = shl i64 %words, 3
  call void @llvm.memcpy.p0.p0.i64(ptr %spare, ptr %current, i64 %bytes, i1 false)
  call void @subtract_multiple(ptr %shifted, ptr %previous, i64 %previous.length, i64 %factor, i64 %p, i64 %q)
  %length.new = sub i64 %n.next, %length
  %scale.new = call i64 @inverse(i64 %failure, i64 %p, i64 %q, i64 %one)
  br label %next
next:
  %length.next = phi i64 [%length, %each_term], [%length, %correct], [%length.new, %lengthen]
  %previous.next = phi ptr [%previous, %each_term], [%previous, %correct], [%spare, %lengthen]
  %spare.next = phi ptr [%spare, %each_term], [%spare, %correct], [%previous, %lengthen]
  %previous.length.next = phi i64 [%previous.length, %each_term], [%previous.length, %correct], [%length, %lengthen]
  %gap.next = phi i64 [%gap.wider, %each_term], [%gap.wider, %correct], [1, %lengthen]
  %scale.next = phi i64 [%scale, %each_term], [%scale, %correct], [%scale.new, %lengthen]
  %more = icmp ult i64 %n.next, %size
  br i1 %more, label %each_term, label %done
done:
  ret i64 %length.next
}
