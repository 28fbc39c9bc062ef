// The timeline that COBRA_TRACE asks for, in the Trace Event format.
#include "report/trace.h"

#include "os/mapping.h"
#include "os/message.h"
#include "report/upcalls.h"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <new>
#include <sysexits.h>

namespace cobra {
namespace {

constexpr size_t most_events = 100'000;

struct event_record {
  os::nanoseconds began, ended;
  int line;
  trace_event event;
  char file[75]; ///< the end of the name; a copy, as its library may unload
};

os::output_file output;
os::nanoseconds origin;

} // namespace

struct trace_buffer {
  size_t capacity;
  std::atomic<size_t> size = 0;
  tally dropped = {};
  event_record *records() { return reinterpret_cast<event_record *>(this + 1); }
};

namespace {

/// As a buffer fills, it keeps only ever longer tasks, and leaves the last
/// part to faults. A long run thus shows its whole outline.
bool deserves_room(const trace_buffer &buffer, size_t used,
                   const event_record &record) {
  if (record.event >= trace_event::fault)
    return used < buffer.capacity;
  size_t eighths = used * 8 / buffer.capacity;
  if (eighths < 3)
    return true;
  os::nanoseconds least = 10 * os::microsecond << 3 * (eighths - 3);
  return eighths < 7 && record.ended - record.began >= least;
}

void write_microseconds(os::nanoseconds time) {
  output << time / 1000 << "." << time / 100 % 10 << time / 10 % 10
         << time % 10;
}

void write_json_text(const char *text) {
  for (; *text; ++text) {
    auto byte = static_cast<unsigned char>(*text);
    bool plain = byte >= ' ' && byte < 0x7f && byte != '"' && byte != '\\';
    const char *digits = "0123456789abcdef";
    char verbatim[] = {*text, 0};
    char escaped[] = {'\\', 'u', '0', '0', digits[byte / 16], digits[byte % 16],
                      0};
    output << (plain ? verbatim : escaped);
  }
}

void write_record(const event_record &record, unsigned thread) {
  constexpr const char *names[] = {"task", "steal", "fault", "restart"};
  const char *name = names[static_cast<int>(record.event)];
  output << ",\n{\"name\":\"" << name << " ";
  write_json_text(record.file);
  output << ":" << record.line << "\",\"cat\":\"" << name
         << "\",\"pid\":1,\"tid\":" << thread << ",\"ts\":";
  write_microseconds(record.began - origin);
  if (record.event == trace_event::task) {
    output << ",\"ph\":\"X\",\"dur\":";
    write_microseconds(record.ended - record.began);
  } else {
    output << ",\"ph\":\"i\",\"s\":\"t\"";
  }
  output << "}";
}

} // namespace

void open_trace(const char *path) {
  if (!output.open(path))
    (os::message() << "cannot use COBRA_TRACE=" << path << ": "
                   << strerror(errno))
        .exit(EX_USAGE);
  origin = os::now();
}

void record_event(worker_record &own, unsigned pool_size, trace_event event,
                  const char *file, int line, os::nanoseconds began) {
  if (!own.trace) {
    size_t capacity = most_events / pool_size + 8;
    own.trace =
        new (os::map(sizeof(trace_buffer) + capacity * sizeof(event_record)))
            trace_buffer{capacity};
  }
  trace_buffer &buffer = *own.trace;
  size_t used = buffer.size.load(std::memory_order_relaxed);
  os::nanoseconds now = os::now();
  event_record record{began ? began : now, now, line, event, {}};
  if (!deserves_room(buffer, used, record))
    return buffer.dropped.add();
  size_t length = strlen(file);
  size_t kept = std::min(length, sizeof record.file - 1);
  memcpy(record.file, file + length - kept, kept);
  buffer.records()[used] = record;
  buffer.size.store(used + 1, std::memory_order_release); // [trace]
}

void write_trace() {
  if (!output.is_ours())
    return;
  output << "{\"traceEvents\":[\n"
            "{\"name\":\"process_name\",\"ph\":\"M\",\"pid\":1,"
            "\"args\":{\"name\":\"cobra\"}}";
  long long dropped = 0;
  for (unsigned index = 0; const worker_record *each = record_of_worker(index);
       ++index) {
    trace_buffer *buffer = each->trace;
    if (!buffer)
      continue;
    output << ",\n{\"name\":\"thread_name\",\"ph\":\"M\",\"pid\":1,\"tid\":"
           << index + 1 << ",\"args\":{\"name\":\"worker "
           << id_of_worker(index) << "\"}}";
    size_t size = buffer->size.load(std::memory_order_acquire); // [trace]
    for (size_t at = 0; at < size; ++at)
      write_record(buffer->records()[at], index + 1);
    dropped += buffer->dropped.value();
  }
  output << "\n],\"otherData\":{\"dropped_events\":" << dropped << "}}\n";
  output.flush();
}

} // namespace cobra
