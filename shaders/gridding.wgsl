// The kernel of the non-uniform FFT, at four offsets in bins or coarse samples:
// q · (KERNEL_OFFSET + q)¹⁶. The twin of `kernel` in src/synth/exact/grid.rs.

fn gridding_kernel(offsets: vec4f) -> vec4f {
    let y = offsets / KERNEL_REACH;
    let q = max(1.0 - y * y, vec4f());
    var power = q + KERNEL_OFFSET;
    power *= power;
    power *= power;
    power *= power;
    return q * power * power;
}
