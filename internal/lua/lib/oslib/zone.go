package oslib

import (
	"encoding/binary"
	"os"
	"strings"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// localZone returns the zone that TZ names. Go knows only the names of zone
// files; C also takes a rule, such as "CET-1CEST,M3.5.0,M10.5.0/3".
func localZone() *time.Location {
	name := strings.TrimPrefix(os.Getenv("TZ"), ":")
	if name == "" || strings.HasPrefix(name, "/") {
		return time.Local
	}
	if zone, err := time.LoadLocation(name); err == nil {
		return zone
	}
	if zone, err := time.LoadLocationFromTZData(name, zoneFile(name)); err == nil {
		return zone
	}
	return time.UTC
}

// zoneFile makes a zone file (RFC 8536) that holds nothing but a rule. If the
// rule is malformed the zone is UTC, under the letters that it starts with.
func zoneFile(rule string) []byte {
	abbreviation := rule[:len(rule)-len(strings.TrimLeftFunc(rule, isLetter))]
	var file []byte
	for range 2 { // a version 2 file has its data twice
		file = append(file, "TZif2"...)
		file = append(file, make([]byte, 15+4*4)...) // reserved; no indicators, leap seconds or transitions
		file = binary.BigEndian.AppendUint32(file, 1)
		file = binary.BigEndian.AppendUint32(file, uint32(len(abbreviation)+1))
		file = append(file, make([]byte, 6)...) // the one type of local time
		file = append(file, abbreviation+"\x00"...)
	}
	return append(file, "\n"+rule+"\n"...)
}

func isLetter(r rune) bool { return 'a' <= r|0x20 && r|0x20 <= 'z' }

func offsetOf(t time.Time) int64 {
	_, offset := t.Zone()
	return int64(offset)
}

// wallOffset returns the zone's offset when its clocks show a time. If they
// skip that time or show it twice, the offset before the change counts.
func wallOffset(wall int64, zone *time.Location) int64 {
	at := func(seconds int64) int64 { return offsetOf(time.Unix(seconds, 0).In(zone)) }
	before, after := at(wall-secondsPerDay), at(wall+secondsPerDay)
	if at(wall-before) != before && at(wall-after) == after {
		return after
	}
	return before
}

// seasonOffset returns the offset of the summer or winter time nearest to t.
func seasonOffset(t time.Time, summer bool) int64 {
	const reach = 7 * 52 // weeks
	for weeks := range reach {
		for _, direction := range []time.Duration{-1, 1} {
			near := t.Add(direction * time.Duration(weeks) * 7 * 24 * time.Hour)
			if near.IsDST() == summer {
				return offsetOf(near)
			}
		}
	}
	if summer {
		return offsetOf(t) + 3600
	}
	return offsetOf(t) - 3600
}
