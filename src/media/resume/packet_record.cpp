#include "media/resume/packet_record.h"

#include <array>
#include <cstring>

#include "base/error.h"

namespace starfx {
namespace {

void put_number(std::string& record, std::int64_t number) {
  record.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void put_bytes(std::string& record, const std::uint8_t* data, std::size_t size) {
  put_number(record, static_cast<std::int64_t>(size));
  record.append(reinterpret_cast<const char*>(data), size);
}

InputError damaged_record() {
  return InputError("the unfinished render is damaged; leave out --resume to start again");
}

std::string_view take(std::string_view& record, std::size_t size) {
  if (size > record.size()) throw damaged_record();
  return std::exchange(record, record.substr(size)).substr(0, size);
}

std::int64_t take_number(std::string_view& record) {
  std::int64_t number = 0;
  std::memcpy(&number, take(record, sizeof number).data(), sizeof number);
  return number;
}

}  // namespace

std::string packet_record(const AVPacket& packet) {
  std::string record;
  for (const std::int64_t number : {packet.pts, packet.dts, std::int64_t{packet.flags}}) put_number(record, number);
  put_bytes(record, packet.data, packet.size);
  for (int i = 0; i < packet.side_data_elems; ++i) {
    put_number(record, packet.side_data[i].type);
    put_bytes(record, packet.side_data[i].data, packet.side_data[i].size);
  }
  return record;
}

av::Packet packet_from_record(std::string_view record) {
  const std::array numbers{take_number(record), take_number(record), take_number(record)};
  const std::string_view data = take(record, take_number(record));
  av::Packet packet = av::make_packet();
  av::check(av_new_packet(packet.get(), static_cast<int>(data.size())), "allocate a packet");
  std::memcpy(packet->data, data.data(), data.size());
  packet->pts = numbers[0];
  packet->dts = numbers[1];
  packet->flags = static_cast<int>(numbers[2]);
  packet->duration = 1;
  while (!record.empty()) {
    const std::int64_t number = take_number(record);
    if (number < 0 || number >= AV_PKT_DATA_NB) throw damaged_record();
    const auto type = static_cast<AVPacketSideDataType>(number);
    const std::string_view side = take(record, take_number(record));
    std::memcpy(av::allocated(av_packet_new_side_data(packet.get(), type, side.size())), side.data(), side.size());
  }
  return packet;
}

}  // namespace starfx
