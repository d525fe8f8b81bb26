// A Vulkan driver for tests. It passes each call on to lavapipe, poses as a discrete card with
// small textures, and fails on demand.
//
//   CARD_FAULT="EVENT FIRST LAST"  makes these occurrences of an event fail, counting from 1
//   CARD_COUNTS=FILE               receives the count of each event at exit, as JSON
//
// A lost device stays lost until another is opened. The few types here are those of vulkan_core.h.

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum event {
    // These return an error.
    OPEN,     // no device opens
    ALLOCATE, // memory runs out
    SUBMIT,   // the device is lost as work is submitted,
    POLL,     // as the host looks at it or waits for it,
    PRESENT,  // or as a frame is shown
    // These report success.
    BATCH,    // none of a submission's commands run
    UPLOAD,   // the command buffer that holds wgpu's writes to buffers does not
    CLEARING, // one that clears more than a few pages does not
    DISPATCH, // a dispatch does not run,
    CUT,      // or only its first half does
    COPY,     // a copy of more than a few pages does not
    // This is only counted.
    BUFFER,
    EVENTS
};
static const char *const NAMES[EVENTS] = {
    "open", "allocate", "submit", "poll", "present", "batch", "upload", "clearing", "dispatch",
    "cut", "copy", "buffer",
};

enum { OUT_OF_DEVICE_MEMORY = -2, INITIALIZATION_FAILED = -3, DEVICE_LOST = -4 };
enum { DISCRETE_GPU = 2, TEXTURE_SIDE = 4096, FEW_PAGES = 1 << 16, ONLY_COPIED_FROM = 1 };

typedef void *Handle;
typedef struct { uint32_t type; void *next; } Header;
typedef struct {
    uint32_t versions_and_ids[4], device_type;
    char name_and_uuid[256 + 16];
    struct { _Alignas(8) uint32_t longest_1d; uint32_t longest_2d; } limits;
} Properties;
typedef struct { Header header; Properties properties; } Properties2;
typedef struct { Header header; uint32_t flags; uint64_t size; uint32_t usage; } BufferInfo;
typedef struct { uint64_t from, to, size; } Region;
typedef struct {
    Header header;
    uint32_t wait_count;
    void *waits, *stages;
    uint32_t command_count;
    Handle *commands;
    uint32_t signal_count;
    void *signals;
} Submission;

static void *lavapipe;
static char failing[16];
static long first, last;
static atomic_long counts[EVENTS], faults, recorded, most_recorded;
static atomic_bool is_lost;
// A command buffer to leave out of its submission.
static _Atomic(Handle) doomed;
// That of the latest copy. The program's last before any submission is a write to a buffer.
static _Atomic(Handle) last_to_copy;

__attribute__((constructor)) static void start(void) {
    lavapipe = dlopen("libvulkan_lvp.so", RTLD_NOW);
    if (!lavapipe) {
        fprintf(stderr, "the test driver needs lavapipe: %s\n", dlerror());
        abort();
    }
    const char *fault = getenv("CARD_FAULT");
    if (fault) sscanf(fault, "%15s %ld %ld", failing, &first, &last);
}

__attribute__((destructor)) static void write_counts(void) {
    const char *path = getenv("CARD_COUNTS");
    FILE *file = path ? fopen(path, "w") : NULL;
    if (!file) return;
    fprintf(file, "{\"faults\": %ld, \"most_dispatches\": %ld", faults, most_recorded);
    for (int event = 0; event < EVENTS; event++)
        fprintf(file, ", \"%s\": %ld", NAMES[event], counts[event]);
    fputs("}\n", file);
    fclose(file);
}

// Counts an event, and says whether it is to fail.
static bool fails(enum event event) {
    long number = ++counts[event];
    bool is_due = !strcmp(failing, NAMES[event]) && first <= number && number <= last;
    faults += is_due;
    return is_due;
}

static bool loses_device(enum event event) {
    if (fails(event)) is_lost = true;
    return is_lost;
}

// Declares our version of a call, and a pointer to lavapipe's.
#define CALL(result, name, ...)                \
    static result (*next_##name)(__VA_ARGS__); \
    static result name(__VA_ARGS__)

static void pose(Properties *properties) {
    properties->device_type = DISCRETE_GPU;
    properties->limits.longest_2d = TEXTURE_SIDE;
}

CALL(void, GetPhysicalDeviceProperties, Handle adapter, Properties *found) {
    next_GetPhysicalDeviceProperties(adapter, found);
    pose(found);
}

CALL(void, GetPhysicalDeviceProperties2, Handle adapter, Properties2 *found) {
    next_GetPhysicalDeviceProperties2(adapter, found);
    pose(&found->properties);
}

CALL(int, CreateDevice, Handle adapter, void *info, void *allocator, Handle *device) {
    if (fails(OPEN)) return INITIALIZATION_FAILED;
    is_lost = false;
    return next_CreateDevice(adapter, info, allocator, device);
}

CALL(int, AllocateMemory, Handle device, void *info, void *allocator, Handle *memory) {
    if (fails(ALLOCATE)) return OUT_OF_DEVICE_MEMORY;
    return next_AllocateMemory(device, info, allocator, memory);
}

CALL(int, CreateBuffer, Handle device, BufferInfo *info, void *allocator, Handle *buffer) {
    // wgpu makes one of its own for each write, whose only use is as the source of a copy.
    counts[BUFFER] += info->usage != ONLY_COPIED_FROM;
    return is_lost ? DEVICE_LOST : next_CreateBuffer(device, info, allocator, buffer);
}

CALL(int, QueueSubmit, Handle queue, uint32_t count, Submission *given, Handle fence) {
    if (count != 1) abort();
    if (loses_device(SUBMIT)) return DEVICE_LOST;
    long dispatches = atomic_exchange(&recorded, 0);
    if (dispatches > most_recorded) most_recorded = dispatches;

    Submission submission = *given;
    Handle kept[given->command_count + 1], unwanted = atomic_exchange(&doomed, NULL);
    if (fails(UPLOAD)) unwanted = last_to_copy;
    submission.commands = kept;
    submission.command_count = 0;
    for (uint32_t index = 0; index < given->command_count; index++) {
        Handle commands = given->commands[index];
        if (commands != unwanted) kept[submission.command_count++] = commands;
    }
    if (fails(BATCH)) submission.command_count = 0;
    return next_QueueSubmit(queue, count, &submission, fence);
}

CALL(int, WaitSemaphores, Handle device, void *info, uint64_t timeout) {
    return loses_device(POLL) ? DEVICE_LOST : next_WaitSemaphores(device, info, timeout);
}

CALL(int, GetSemaphoreCounterValue, Handle device, Handle semaphore, uint64_t *value) {
    if (loses_device(POLL)) return DEVICE_LOST;
    return next_GetSemaphoreCounterValue(device, semaphore, value);
}

CALL(int, QueueWaitIdle, Handle queue) {
    // Lavapipe is in truth still at work, on buffers that are about to be freed.
    int result = next_QueueWaitIdle(queue);
    return is_lost ? DEVICE_LOST : result;
}

CALL(int, QueuePresentKHR, Handle queue, void *info) {
    return loses_device(PRESENT) ? DEVICE_LOST : next_QueuePresentKHR(queue, info);
}

CALL(void, CmdDispatch, Handle commands, uint32_t x, uint32_t y, uint32_t z) {
    recorded++;
    if (fails(CUT)) *(y > 1 ? &y : &x) /= 2;
    if (!fails(DISPATCH) && x > 0) next_CmdDispatch(commands, x, y, z);
}

CALL(void, CmdCopyBuffer, Handle commands, Handle from, Handle to, uint32_t count, Region *parts) {
    last_to_copy = commands;
    if (parts[0].size > FEW_PAGES && fails(COPY)) return;
    next_CmdCopyBuffer(commands, from, to, count, parts);
}

CALL(void, CmdFillBuffer, Handle commands, Handle buffer, uint64_t at, uint64_t size, uint32_t to) {
    if (size > FEW_PAGES && fails(CLEARING)) doomed = commands;
    next_CmdFillBuffer(commands, buffer, at, size, to);
}

static void *ours_or(void *theirs, const char *name);

CALL(void *, GetDeviceProcAddr, Handle device, const char *name) {
    return ours_or(next_GetDeviceProcAddr(device, name), name);
}

static void *ours_or(void *theirs, const char *name) {
#define ENTRY(call) {"vk" #call, call, (void **)&next_##call}
    const struct { const char *name; void *ours, **next; } calls[] = {
        ENTRY(GetPhysicalDeviceProperties), ENTRY(GetPhysicalDeviceProperties2),
        ENTRY(CreateDevice), ENTRY(AllocateMemory), ENTRY(CreateBuffer), ENTRY(QueueSubmit),
        ENTRY(WaitSemaphores), ENTRY(GetSemaphoreCounterValue), ENTRY(QueueWaitIdle),
        ENTRY(QueuePresentKHR), ENTRY(CmdDispatch), ENTRY(CmdCopyBuffer), ENTRY(CmdFillBuffer),
        ENTRY(GetDeviceProcAddr),
    };
    for (size_t index = 0; theirs && index < sizeof calls / sizeof *calls; index++) {
        // A call that began as an extension has two names.
        size_t length = strlen(calls[index].name);
        if (strncmp(name, calls[index].name, length)) continue;
        if (name[length] && strcmp(name + length, "KHR")) continue;
        *calls[index].next = theirs;
        return calls[index].ours;
    }
    return theirs;
}

// What the Vulkan loader calls.

void *vk_icdGetInstanceProcAddr(Handle instance, const char *name) {
    void *(*look_up)(Handle, const char *) = dlsym(lavapipe, __func__);
    return ours_or(look_up(instance, name), name);
}

int vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    int (*negotiate)(uint32_t *) = dlsym(lavapipe, __func__);
    return negotiate(version);
}
