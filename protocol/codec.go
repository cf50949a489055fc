package protocol

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"
)

// Version is the newest that this program reads. Every message, log entry,
// snapshot and stored part opens with the oldest version that understands it.
const Version = 2

// Since marks a message that a reader of an earlier version must refuse,
// because it would skip a field that matters.
type Since struct {
	Version uint16
	Message any
}

const versionSize = 2

// Encode returns the version, big-endian, then the message in msgpack. Messages
// are plain data, so equal ones give equal bytes and none fails.
func Encode(message any) []byte {
	version := uint16(1)
	if since, ok := message.(Since); ok {
		version, message = since.Version, since.Message
	}
	buffer := bytes.NewBuffer(binary.BigEndian.AppendUint16(make([]byte, 0, 256), version))
	encoder := msgpack.GetEncoder()
	defer msgpack.PutEncoder(encoder)
	encoder.Reset(buffer)
	encoder.UseCompactInts(true)
	encoder.SetOmitEmpty(true)
	if err := encoder.Encode(message); err != nil {
		panic(fmt.Sprintf("protocol: %T is not plain data: %v", message, err))
	}
	return buffer.Bytes()
}

// Decode reads what Encode wrote. It is safe on any bytes, and its errors have
// the code Invalid.
func Decode(data []byte, message any) error { return decode(data, message, maxElements) }

// DecodeStored is Decode for what grows with a job, such as a snapshot or a
// shape: its arrays are bounded only by its size.
func DecodeStored(data []byte, message any) error { return decode(data, message, uint64(len(data))) }

func decode(data []byte, message any, elements uint64) error {
	if len(data) < versionSize {
		return Errorf(Invalid, "malformed message: it has no version")
	}
	if version := binary.BigEndian.Uint16(data); version < 1 || version > Version {
		return Errorf(Invalid, "the message has protocol version %d, but this program speaks version %d", version, Version)
	}
	err := guard(data[versionSize:], elements)
	if err == nil {
		err = msgpack.Unmarshal(data[versionSize:], message)
	}
	if err != nil {
		return Errorf(Invalid, "malformed message: %v", err)
	}
	return nil
}
