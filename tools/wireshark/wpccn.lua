-- Dissects the frames of a wirelessly powered cell, in the captures that `wpccn run --pcap` writes.
--
--     tshark -X lua_script:wpccn.lua -r cell.pcap
--
-- To install it, copy it to the folder that Wireshark lists under About > Folders > Personal Lua Plugins.

local wpccn = Proto("wpccn", "Wirelessly Powered Cooperative Cell")

local LATEST_VERSION, RADIO_VERSION = 2, 1
local RADIO_LENGTH, TAG_LENGTH = 13, 8
local STATE_LENGTH, SOURCE_BODY_LENGTH, SLOT_LENGTH, ECHO_LENGTH = 12, 24, 18, 5
local BRIEF, BRIEF_LENGTH = 0x40, 5
local RECORD_HEADER_LENGTH, NOTE_BASE, CARRIED_LENGTH = 5, 0xC0, 8
local RELAY_BASE, TOP_BIT, NO_LINK = 0x80, 0x80, -32768
local SOUNDING, STEADY = 1, 8

local TYPES = { "Sounding", "Source report", "Relay report", "Forward", "Join", "Beacon", "Data", "Steady beacon" }
local VERDICTS = { [0] = "Sent", "Too weak", "Overlap", "Out of energy", "Over power" }
local STATIONS = { [0] = "AP" }
for number = 1, 64 do STATIONS[number] = "S" .. number end
for number = 1, 16 do STATIONS[RELAY_BASE + number] = "R" .. number end

-- Fields ------------------------------------------------------------------------------------------------------------

local fields = {}

local function define(kind, name, label, ...)
    fields[name] = ProtoField[kind]("wpccn." .. name, label, ...)
end

local function quantity(kind, name, label, unit) define(kind, name, label, base.UNIT_STRING, { " " .. unit }) end

local function station(name, label) define("uint8", name, label, base.DEC, STATIONS) end

define("none", "radio", "Radio")
define("uint8", "radio.version", "Version")
define("uint8", "radio.length", "Header length")
define("uint8", "radio.verdict", "Verdict", base.DEC, VERDICTS)
define("double", "radio.power_dbm", "Power (dBm)")
quantity("uint32", "radio.rate_bps", "Rate", "bit/s")
quantity("uint32", "radio.duration_us", "Airtime", "µs")

define("uint8", "version", "Version")
define("bool", "tagged", "Tagged", 8, nil, TOP_BIT)
define("uint8", "type", "Type", base.DEC, TYPES, 0x7F)
station("sender", "Sender")
define("uint8", "cell", "Cell")
define("uint32", "boot", "Boot counter")
define("uint32", "block", "Block")
define("uint8", "block_low", "Block, modulo 256")
define("bytes", "tag", "Tag")

define("none", "element", "Element")
define("uint8", "element.type", "Type")
define("uint8", "element.length", "Length")
define("bytes", "element.unknown", "Unknown content")
define("bytes", "padding", "Padding")

define("uint8", "sounding.sources", "Sources' mini-slots")
define("uint8", "sounding.relays", "Relays' mini-slots")
define("uint8", "sounding.forwarded", "Reports to forward")
define("double", "sounding.power_dbm", "Power (dBm)")
quantity("uint32", "sounding.beacon_in_us", "Beacon in", "µs")
define("uint8", "sounding.report_room", "Bytes of elements in a report")
define("none", "sounding.ack", "Acknowledgement")
define("bool", "sounding.ack.valid", "Valid", 8, nil, TOP_BIT)
define("uint8", "sounding.ack.next", "Next payload, modulo 128", base.DEC, nil, 0x7F)
define("bytes", "sounding.marks", "Forwarding marks")
station("sounding.marked", "Forward the report of")
define("bytes", "sounding.members", "Mini-slots")
station("sounding.member", "Member")
station("command.source", "Command for")
define("uint32", "command.id", "Id")
define("uint32", "command.stream", "Stream", base.HEX)
define("bytes", "command.payload", "Command")

define("uint32", "report.nonce", "Nonce", base.HEX)
define("double", "report.downlink_db", "Downlink (dB)")
define("double", "report.efficiency", "Efficiency")
quantity("uint32", "report.spendable_uj", "Spendable energy", "µJ")
quantity("uint32", "report.deficit_uj", "Capacitor's deficit", "µJ")
define("uint32", "report.stream", "Stream", base.HEX)
define("uint16", "report.sequence", "Oldest payload")
define("uint16", "report.bytes", "Bytes asked for")
define("uint32", "report.bits", "Bits asked for")
define("double", "report.gain_db", "Gain (dB)")
station("report.joiner", "Heard asking to join")
define("double", "report.stored_dbj", "Stored energy (dBJ)")
define("double", "report.store_dbj", "Store's size (dBJ)")
define("uint32", "report.confirmed", "Confirms command")
define("bytes", "report.orphan", "Rest of a report whose sounding frame is not in the capture")
define("none", "forward", "Forwarded report")
station("forward.source", "Source")

define("uint8", "beacon.part", "Part")
define("uint8", "beacon.parts", "Parts")
define("uint8", "beacon.slots", "Entries in this part")
define("uint8", "beacon.echoes", "Echoes in this part")
quantity("int32", "beacon.zero_in_us", "Time zero in", "µs")
quantity("uint32", "beacon.harvest_us", "Harvest", "µs")
quantity("uint32", "beacon.total_us", "Total", "µs")
quantity("uint32", "beacon.guard_us", "Guard", "µs")
define("none", "beacon.slot", "Slot")
station("beacon.slot.sender", "Sender")
station("beacon.slot.receiver", "Receiver")
define("bool", "beacon.slot.brief", "Goes on from the entry before", 8, nil, BRIEF)
quantity("uint32", "beacon.slot.start_us", "Start", "µs")
quantity("uint32", "beacon.slot.duration_us", "Duration", "µs")
define("uint32", "beacon.slot.bits", "Bits")
quantity("uint32", "beacon.slot.rate_bps", "Rate", "bit/s")
define("double", "beacon.slot.power_dbm", "Power (dBm)")
define("uint8", "beacon.slot.run", "Senders in the run")
define("none", "beacon.ack", "Acknowledgement")
define("bool", "beacon.ack.valid", "Valid", 8, nil, TOP_BIT)
define("uint8", "beacon.ack.next", "Next payload, modulo 128", base.DEC, nil, 0x7F)
define("none", "beacon.echo", "Echo")
station("beacon.echo.node", "Node")
define("uint32", "beacon.echo.nonce", "Nonce", base.HEX)

station("data.receiver", "Receiver")
define("uint8", "data.part", "Part")
define("none", "data.record", "Record")
station("data.record.source", "Source")
define("uint16", "data.record.sequence", "Payload number")
define("uint16", "data.record.bits", "Bits")
define("bytes", "data.record.payload", "Payload")
define("none", "data.report", "Carried report")
define("uint8", "data.report.length", "Length", base.DEC, nil, 0x3F)
station("data.report.node", "Node")
define("bytes", "data.fragment", "Start of a record that ends in the next part")
define("bytes", "data.orphan", "Rest of a slot whose earlier part is not in the capture")

local all_fields = {}
for _, field in pairs(fields) do all_fields[#all_fields + 1] = field end
wpccn.fields = all_fields

local experts = {
    malformed = ProtoExpert.new("wpccn.malformed", "Malformed frame", expert.group.MALFORMED, expert.severity.ERROR),
    newer = ProtoExpert.new("wpccn.newer", "Unknown version", expert.group.UNDECODED, expert.severity.WARN),
    lost = ProtoExpert.new("wpccn.lost", "The medium dropped this frame", expert.group.SEQUENCE, expert.severity.NOTE),
}
wpccn.experts = { experts.malformed, experts.newer, experts.lost }

-- Each of these adds a field to a tree and returns its value ----------------------------------------------------------

local function add(tree, name, range)
    tree:add_le(fields[name], range)
    return range:le_uint()
end

local function add_scaled(tree, name, range, step)
    tree:add(fields[name], range, range:le_uint() * step)
    return range:le_uint() * step
end

local function add_decibels(tree, name, range, note)
    local steps = range:le_int()
    local item = tree:add(fields[name], range, steps / 100)
    if note then item:append_text(note) end
    if steps == NO_LINK then item:append_text(" (no link)") end
    return steps / 100
end

local function name_of(address) return STATIONS[address] or string.format("0x%02x", address) end

local function add_ack(tree, name, range, source)
    local ack = tree:add(fields[name], range):append_text(" for " .. name_of(source))
    add(ack, name .. ".valid", range)
    add(ack, name .. ".next", range)
end

-- Adds a set of up to `count` nodes, a bit each, and returns their addresses.
local function add_set(tree, name, member, range, count, address_base)
    local set, addresses = tree:add(fields[name], range), {}
    for index = 0, count - 1 do
        local byte = range:range(math.floor(index / 8), 1)
        if byte:bitfield(7 - index % 8, 1) == 1 then
            addresses[#addresses + 1] = address_base + index + 1
            set:add(fields[member], byte, address_base + index + 1)
        end
    end
    return addresses
end

-- Elements. Each kind of frame has a table of them by type: a name, the least length, and a function that reads it.
-- One that takes all of a longer value returns true ------------------------------------------------------------------

local SOUNDING_ELEMENTS = {
    { "Members", 10, function(value, tree, block)
        local sources = math.min(#block.sources, 64)
        block.sources = add_set(tree, "sounding.members", "sounding.member", value:range(0, 8), sources, 0)
        add_set(tree, "sounding.members", "sounding.member", value:range(8, 2), 16, RELAY_BASE)
    end },
    { "Command", 9, function(value, tree)
        add(tree, "command.source", value:range(0, 1))
        add(tree, "command.id", value:range(1, 4))
        add(tree, "command.stream", value:range(5, 4))
        if value:len() > 9 then tree:add(fields["command.payload"], value:range(9)) end
        return true
    end },
}

local REPORT_ELEMENTS = {
    { "Store", 4, function(value, tree)
        add_decibels(tree, "report.stored_dbj", value:range(0, 2))
        add_decibels(tree, "report.store_dbj", value:range(2, 2))
    end },
    { "Confirmation", 4, function(value, tree) add(tree, "report.confirmed", value:range(0, 4)) end },
}

local CARRIED_ELEMENTS = {
    { "Gain to the relay", 2, function(value, tree) add_decibels(tree, "report.gain_db", value:range(0, 2)) end },
    { "Request", 6, function(value, tree)
        add(tree, "report.bytes", value:range(0, 2))
        add(tree, "report.bits", value:range(2, 4))
    end },
}

-- Adds the elements from `at` to the end of a range. Returns false if one overruns it.
local function elements(range, at, tree, known, block)
    while at + 2 <= range:len() and range:range(at, 1):uint() ~= 0 do
        local length, read = range:range(at + 1, 1):uint(), 0
        if at + 2 + length > range:len() then return false end
        local element = tree:add(fields["element"], range:range(at, 2 + length))
        local kind = known[add(element, "element.type", range:range(at, 1))]
        add(element, "element.length", range:range(at + 1, 1))
        if kind and length >= kind[2] then
            element:append_text(": " .. kind[1])
            read = kind[3](range:range(at + 2, length), element, block) and length or kind[2]
        end
        if read < length then element:add(fields["element.unknown"], range:range(at + 2 + read, length - read)) end
        at = at + 2 + length
    end
    if at < range:len() then tree:add(fields["padding"], range:range(at)) end
    return true
end

-- Frame bodies. Each takes a frame without its tag, and what its header and its block say: `version`, `type`, `sender`,
-- `body` (the offset) and `block`. It returns a summary, or nil if the frame's length is wrong ------------------------

-- Version 1 ends a frame with its body, and version 2 lets elements follow.
local function ends_at(frame, at, tree, head, known)
    if head.version == 1 then return frame:len() == at end
    return frame:len() >= at and elements(frame(), at, tree, known, head.block)
end

local function sounding(frame, tree, head)
    local at = head.body
    local acks_at = at + (head.version == 1 and 9 or 10)
    if frame:len() < acks_at then return nil end
    local sources = add(tree, "sounding.sources", frame(at, 1))
    local relays = add(tree, "sounding.relays", frame(at + 1, 1))
    add(tree, "sounding.forwarded", frame(at + 2, 1))
    add_decibels(tree, "sounding.power_dbm", frame(at + 3, 2))
    local beacon_in_us = add(tree, "sounding.beacon_in_us", frame(at + 5, 4))
    head.block.room = head.version == 1 and 0 or add(tree, "sounding.report_room", frame(at + 9, 1))
    head.block.sources = {}
    local marks_at, marks_length = acks_at + sources, math.ceil(sources / 8)
    if frame:len() < marks_at + marks_length then return nil end

    for source = 1, sources do
        head.block.sources[source] = source
        add_ack(tree, "sounding.ack", frame(acks_at + source - 1, 1), source)
    end
    if sources > 0 then
        add_set(tree, "sounding.marks", "sounding.marked", frame(marks_at, marks_length), sources, 0)
    end
    return ends_at(frame, marks_at + marks_length, tree, head, SOUNDING_ELEMENTS)
        and string.format("sources %d, relays %d, beacon in %d µs", sources, relays, beacon_in_us)
end

local function harvest_state(bytes, at, tree)
    tree:add(fields["report.efficiency"], bytes:range(at + 2, 2), bytes:range(at + 2, 2):le_uint() / 50000)
    return string.format("downlink %.2f dB", add_decibels(tree, "report.downlink_db", bytes:range(at, 2)))
end

local function node_state(frame, at, tree)
    add(tree, "report.nonce", frame(at, 4))
    local state = harvest_state(frame, at + 4, tree)
    add_scaled(tree, "report.spendable_uj", frame(at + 8, 2), 10)
    add_scaled(tree, "report.deficit_uj", frame(at + 10, 2), 10)
    return state
end

local function source_body(frame, at, tree)
    local state = node_state(frame, at, tree)
    add(tree, "report.stream", frame(at + 12, 4))
    add(tree, "report.sequence", frame(at + 16, 2))
    add(tree, "report.bytes", frame(at + 18, 2))
    return string.format("%s, asks for %d bits", state, add(tree, "report.bits", frame(at + 20, 4)))
end

local function source_report(frame, tree, head)
    local length = head.body + SOURCE_BODY_LENGTH
    local summary = frame:len() >= length and source_body(frame, head.body, tree)
    return summary and ends_at(frame, length, tree, head, REPORT_ELEMENTS) and summary
end

-- In version 2 only the sounding frame tells how a relay's frames are laid out.
local function room_in_reports(head) return head.version == 1 and 0 or head.block.room end

local function without_sounding(frame, at, tree)
    if at < frame:len() then tree:add(fields["report.orphan"], frame(at)) end
    return "after a missing sounding frame"
end

local function relay_report(frame, tree, head)
    local room, gains_at = room_in_reports(head), head.body + STATE_LENGTH + (head.version == 1 and 0 or 1)
    if frame:len() < gains_at then return nil end
    local state, heard = node_state(frame, head.body, tree), 0
    if head.version > 1 then
        local joiner = frame(gains_at - 1, 1)
        tree:add(fields[joiner:uint() == 0 and "padding" or "report.joiner"], joiner)
    end
    if not room then return without_sounding(frame, gains_at, tree) end

    local gains = head.version == 1 and math.floor((frame:len() - gains_at) / 2) or #head.block.sources
    if frame:len() ~= gains_at + 2 * gains + room then return nil end
    for index = 1, gains do
        local range = frame(gains_at + 2 * (index - 1), 2)
        local source = head.version == 1 and index or head.block.sources[index]
        add_decibels(tree, "report.gain_db", range, " from " .. name_of(source))
        if range:le_int() ~= NO_LINK then heard = heard + 1 end
    end
    return ends_at(frame, gains_at + 2 * gains, tree, head, REPORT_ELEMENTS)
        and string.format("%s, sources heard %d", state, heard)
end

local function forward(frame, tree, head)
    if not room_in_reports(head) then return without_sounding(frame, head.body, tree) end
    local length, sources = 1 + SOURCE_BODY_LENGTH + room_in_reports(head), {}
    if (frame:len() - head.body) % length ~= 0 then return nil end
    for at = head.body, frame:len() - 1, length do
        local report = tree:add(fields["forward"], frame(at, length))
        sources[#sources + 1] = name_of(add(report, "forward.source", frame(at, 1)))
        report:append_text(" of " .. sources[#sources] .. ": " .. source_body(frame, at + 1, report))
        if not elements(frame(at, length), 1 + SOURCE_BODY_LENGTH, report, REPORT_ELEMENTS) then return nil end
    end
    return "reports of " .. table.concat(sources, " ")
end

local function join(frame, _, head)
    return frame:len() == head.body and "asks for a mini-slot"
end

-- Adds a slot, or in version 2 a run of them. `full` is the part's last full entry, whose length, bits and rate a brief
-- one shares. Returns where the entry ends, how many slots it has, and that full entry; nil if it is malformed.
local function beacon_entry(frame, at, tree, head, full)
    if at + BRIEF_LENGTH > frame:len() then return nil end
    local receiver = frame(at + 1, 1):uint()
    local is_brief = head.version > 1 and receiver % (2 * BRIEF) >= BRIEF
    local length, run = is_brief and BRIEF_LENGTH or SLOT_LENGTH + (head.version == 1 and 0 or 1), 1
    if at + length > frame:len() or (is_brief and not full) then return nil end
    if head.version > 1 then run = frame(at + length - 1, 1):uint() end
    local acks = head.type == STEADY and frame(at, 1):uint() < RELAY_BASE and run or 0
    if at + length + acks > frame:len() then return nil end

    local slot = tree:add(fields["beacon.slot"], frame(at, length + acks))
    local sender = add(slot, "beacon.slot.sender", frame(at, 1))
    if is_brief then receiver = receiver - BRIEF else full = at end
    slot:add(fields["beacon.slot.receiver"], frame(at + 1, 1), receiver)
    if head.version > 1 then slot:add(fields["beacon.slot.brief"], frame(at + 1, 1)) end
    if not is_brief then add(slot, "beacon.slot.start_us", frame(at + 2, 4)) end
    local function add_shared(name, offset, size, step)
        local range = frame(full + offset, size)
        if not is_brief then return add_scaled(slot, name, range, step) end
        slot:add(fields[name], frame(at, 0), range:le_uint() * step):set_generated()
        return range:le_uint() * step
    end
    local duration_us = add_shared("beacon.slot.duration_us", 6, 4, 1)
    local bits = add_shared("beacon.slot.bits", 10, 4, 1)
    add_shared("beacon.slot.rate_bps", 14, 2, 100)
    local power_dbm = add_decibels(slot, "beacon.slot.power_dbm", frame(at + (is_brief and 2 or 16), 2))
    if head.version > 1 then add(slot, "beacon.slot.run", frame(at + length - 1, 1)) end
    for index = 0, acks - 1 do add_ack(slot, "beacon.ack", frame(at + length + index, 1), sender + index) end
    local senders = name_of(sender) .. (run > 1 and " to " .. name_of(sender + run - 1) .. ", each" or "")
    slot:append_text(string.format(
        " %s → %s: %d bits in %d µs at %.2f dBm", senders, name_of(receiver), bits, duration_us, power_dbm))
    return at + length + acks, run, full
end

local function beacon(frame, tree, head)
    local at, slots = head.body, 0
    if frame:len() < at + 20 then return nil end
    local part = add(tree, "beacon.part", frame(at, 1))
    local parts = add(tree, "beacon.parts", frame(at + 1, 1))
    local entries = add(tree, "beacon.slots", frame(at + 2, 1))
    local echoes = add(tree, "beacon.echoes", frame(at + 3, 1))
    add(tree, "beacon.zero_in_us", frame(at + 4, 4))
    local harvest_us = add(tree, "beacon.harvest_us", frame(at + 8, 4))
    local total_us = add(tree, "beacon.total_us", frame(at + 12, 4))
    add(tree, "beacon.guard_us", frame(at + 16, 4))
    if part >= parts then return nil end

    at = at + 20
    local run, full
    for _ = 1, entries do
        at, run, full = beacon_entry(frame, at, tree, head, full)
        if not at then return nil end
        slots = slots + run
    end
    if at + echoes * ECHO_LENGTH > frame:len() then return nil end
    for _ = 1, echoes do
        local echo = tree:add(fields["beacon.echo"], frame(at, ECHO_LENGTH))
        echo:append_text(" for " .. name_of(add(echo, "beacon.echo.node", frame(at, 1))))
        if add(echo, "beacon.echo.nonce", frame(at + 1, 4)) == 0 then echo:append_text(": heard, but left out") end
        at = at + ECHO_LENGTH
    end
    return ends_at(frame, at, tree, head, {}) and string.format(
        "part %d of %d, harvest %d µs of %d µs, slots %d", part + 1, parts, harvest_us, total_us, slots)
end

-- Wireshark shows frames in order only once, so that pass notes what came before each. `open_blocks` has each cell's
-- latest block and `open_slots` each sender's slot; `blocks` and `carried`, the start of a cut record, go by frame.
local open_blocks, open_slots, blocks, carried

function wpccn.init() open_blocks, open_slots, blocks, carried = {}, {}, {}, {} end

local function carried_report(bytes, tree)
    local report = tree:add(fields["data.report"], bytes)
    add(report, "data.report.length", bytes:range(0, 1))
    if bytes:len() < CARRIED_LENGTH then return false end
    local node = add(report, "data.report.node", bytes:range(1, 1))
    report:append_text(" of " .. name_of(node) .. ": " .. harvest_state(bytes, 2, report))
    add_scaled(report, "report.deficit_uj", bytes:range(6, 2), 10)
    return elements(bytes, CARRIED_LENGTH, report, CARRIED_ELEMENTS)
end

local function record(bytes, tree)
    local item = tree:add(fields["data.record"], bytes)
    local source = add(item, "data.record.source", bytes:range(0, 1))
    local sequence = add(item, "data.record.sequence", bytes:range(1, 2))
    local bits = add(item, "data.record.bits", bytes:range(3, 2))
    if bits > 0 then item:add(fields["data.record.payload"], bytes:range(RECORD_HEADER_LENGTH)) end
    item:append_text(string.format(" %d of %s: %d bits", sequence, name_of(source), bits))
end

-- Adds the whole records and reports. Returns the records' count and where they end; nil if a report is malformed.
local function records(bytes, tree)
    local at, count = 0, 0
    while at + RECORD_HEADER_LENGTH <= bytes:len() do
        local length = bytes:range(at, 1):uint() - NOTE_BASE
        local is_report = length >= RECORD_HEADER_LENGTH
        if not is_report then length = RECORD_HEADER_LENGTH + math.ceil(bytes:range(at + 3, 2):le_uint() / 8) end
        if at + length > bytes:len() then break end
        if not is_report then
            record(bytes:range(at, length), tree)
            count = count + 1
        elseif not carried_report(bytes:range(at, length), tree) then
            return nil
        end
        at = at + length
    end
    return count, at
end

local function data(frame, tree, head, pinfo)
    local records_at = head.body + 2
    if frame:len() <= records_at then return nil end
    pinfo.cols.dst = name_of(add(tree, "data.receiver", frame(head.body, 1)))
    local part = add(tree, "data.part", frame(head.body + 1, 1))
    local sender, block, bytes = head.cell * 256 + head.sender, frame(3, head.body - 3):raw(), frame(records_at)

    local slot = open_slots[sender]
    if not pinfo.visited and slot and slot.block == block and slot.next_part == part then
        carried[pinfo.number] = slot.rest
    end
    if part > 0 and not carried[pinfo.number] then
        tree:add(fields["data.orphan"], bytes)
        return string.format("part %d, after a missing one", part + 1)
    end
    if part > 0 and carried[pinfo.number] ~= "" then
        bytes = ByteArray.new(carried[pinfo.number] .. bytes:raw(), true):tvb("Reassembled records"):range()
    end

    local count, at = records(bytes, tree)
    if not count then return nil end
    local rest = at < bytes:len() and bytes:range(at)
    if rest then tree:add(fields["data.fragment"], rest) end
    if not pinfo.visited then
        open_slots[sender] = { block = block, next_part = part + 1, rest = rest and rest:raw() or "" }
    end
    return string.format("part %d, records %d", part + 1, count)
end

local BODIES = { sounding, source_report, relay_report, forward, join, beacon, data, beacon }

-- The packet ----------------------------------------------------------------------------------------------------------

local function flag(tree, pinfo, why, text)
    tree:add_proto_expert_info(experts[why], text)
    pinfo.cols.info:append(" [" .. text .. "]")
end

-- A short header of version 2 has only the block's low byte, and takes the rest from the frame that opened the block.
local function block_of(frame, tree, pinfo, head)
    local is_short, block = head.body == 5, nil
    if is_short then
        local low, open = add(tree, "block_low", frame(4, 1)), open_blocks[head.cell]
        if not pinfo.visited and open and open.number % 256 == low then blocks[pinfo.number] = open end
        block = blocks[pinfo.number]
        if not block then return { name = string.format("%d modulo 256", low) } end
        tree:add(fields["block"], block.number):set_generated()
        return block
    end
    add(tree, "boot", frame(head.body - 8, 4))
    local number = add(tree, "block", frame(head.body - 4, 4))
    block = { number = number, name = string.format("%d", number) }
    if head.version > 1 and not pinfo.visited then open_blocks[head.cell] = block end
    return block
end

local function dissect_frame(frame, tree, pinfo)
    local head = { version = add(tree, "version", frame(0, 1)), cell = 0 }
    if head.version < 1 or head.version > LATEST_VERSION then
        return flag(tree, pinfo, "newer", "Unknown frame version")
    end
    head.type = frame:len() > 1 and frame(1, 1):uint() % TOP_BIT
    head.body = head.version == 1 and 11 or (head.type == SOUNDING or head.type == STEADY) and 12 or 5
    if frame:len() < head.body then return flag(tree, pinfo, "malformed", "Shorter than a header") end
    local tagged = add(tree, "tagged", frame(1, 1)) >= TOP_BIT
    add(tree, "type", frame(1, 1))
    head.sender = add(tree, "sender", frame(2, 1))
    if head.version > 1 then head.cell = add(tree, "cell", frame(3, 1)) end
    head.block = block_of(frame, tree, pinfo, head)
    pinfo.cols.src = name_of(head.sender)
    pinfo.cols.dst = head.sender == 0 and "All" or "AP"
    pinfo.cols.info = string.format("Block %s: %s", head.block.name, TYPES[head.type] or "type " .. head.type)
    local body = (head.version > 1 or head.type ~= STEADY) and BODIES[head.type]
    if not body then return flag(tree, pinfo, "malformed", "Unknown type") end

    local length = frame:len() - (tagged and TAG_LENGTH or 0)
    local summary = length >= head.body and body(frame(0, length):tvb(), tree, head, pinfo)
    if not summary then return flag(tree, pinfo, "malformed", "The length does not fit the content") end
    if tagged then tree:add(fields["tag"], frame(length, TAG_LENGTH)) end
    pinfo.cols.info:append(", " .. summary)
end

function wpccn.dissector(packet, pinfo, root)
    pinfo.cols.protocol = "WPCCN"
    local tree = root:add(wpccn, packet())
    local length = packet:len() >= RADIO_LENGTH and packet(1, 1):uint() or 0
    if length < RADIO_LENGTH or length >= packet:len() then return flag(tree, pinfo, "malformed", "No radio header") end

    local radio = tree:add(fields["radio"], packet(0, length))
    if add(radio, "radio.version", packet(0, 1)) ~= RADIO_VERSION then
        return flag(tree, pinfo, "newer", "Unknown radio header version")
    end
    add(radio, "radio.length", packet(1, 1))
    local verdict = add(radio, "radio.verdict", packet(2, 1))
    local power_dbm = add_decibels(radio, "radio.power_dbm", packet(3, 2))
    add(radio, "radio.rate_bps", packet(5, 4))
    radio:append_text(string.format(": %d µs at %.2f dBm", add(radio, "radio.duration_us", packet(9, 4)), power_dbm))

    dissect_frame(packet(length):tvb(), tree, pinfo)
    if verdict ~= 0 then flag(radio, pinfo, "lost", VERDICTS[verdict] or "Dropped") end
end

DissectorTable.get("wtap_encap"):add(wtap_encaps.USER0, wpccn)
