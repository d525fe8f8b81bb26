// The entry point of every kernel. It runs one slice of a dispatch, and counts each workgroup that
// ends, so that the host can tell when a driver has dropped work without a word.
// The host declares COUNTERS and COUNTER_WORDS, and puts a call of the kernel in the middle.

// The first workgroup of the slice, in x and y.
@group(1) @binding(0) var<uniform> stamp_origin: vec4u;
@group(1) @binding(1) var<storage, read_write> stamp_counters: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP)
fn stamped(
    @builtin(workgroup_id) place_in_slice: vec3u,
    @builtin(local_invocation_id) local_invocation_id: vec3u,
) {
    // The built-in values that a kernel may take, as they would be in the whole dispatch.
    let workgroup_id = place_in_slice + stamp_origin.xyz;
    let global_invocation_id = workgroup_id * vec3u(WORKGROUP, 1u, 1u) + local_invocation_id;
    let local_invocation_index = local_invocation_id.x;

    KERNEL;

    if local_invocation_index == 0u {
        atomicAdd(&stamp_counters[(place_in_slice.y % COUNTERS) * COUNTER_WORDS], 1u);
    }
}
