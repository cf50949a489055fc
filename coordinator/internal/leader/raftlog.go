package leader

import (
	"fmt"
	"io"

	"github.com/hashicorp/go-hclog"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

// RaftLogger returns a logger of the kind that Raft, its transport and its
// snapshot store take, which writes to log.
func RaftLogger(log *zap.Logger) hclog.Logger {
	logger := hclog.NewInterceptLogger(&hclog.LoggerOptions{Output: io.Discard, Level: hclog.Off})
	logger.RegisterSink(raftSink{log.Named("raft")})
	return logger
}

type raftSink struct{ log *zap.Logger }

func (s raftSink) Accept(_ string, level hclog.Level, message string, pairs ...any) {
	zapLevel := zapcore.DebugLevel
	switch level {
	case hclog.Info:
		zapLevel = zapcore.InfoLevel
	case hclog.Warn:
		zapLevel = zapcore.WarnLevel
	case hclog.Error:
		zapLevel = zapcore.ErrorLevel
	}
	entry := s.log.Check(zapLevel, message)
	if entry == nil {
		return
	}
	var fields []zap.Field
	for i := 0; i+1 < len(pairs); i += 2 {
		value := pairs[i+1]
		if format, ok := value.(hclog.Format); ok && len(format) > 0 {
			value = fmt.Sprintf(fmt.Sprint(format[0]), format[1:]...)
		}
		fields = append(fields, zap.String(fmt.Sprint(pairs[i]), fmt.Sprint(value)))
	}
	entry.Write(fields...)
}
