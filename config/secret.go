package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

// Secret is text that must not be shown. However it is printed, logged or
// encoded, it comes out masked; only a conversion to string reveals it.
type Secret string

const mask = "[secret]"

func (Secret) String() string { return mask }

// GoString masks s from the %#v verb.
func (Secret) GoString() string { return mask }

// MarshalText masks s from encoders.
func (Secret) MarshalText() ([]byte, error) { return []byte(mask), nil }

// secret returns two settings: the secret, and a file that holds it.
func secret(field *Secret, key, help string) []setting {
	direct := newSetting(field, key, "", "SECRET", help, func(s string) (Secret, error) { return Secret(s), nil })
	return []setting{direct.defaultShownAs(""), secretFile(field, new(string), key)}
}

// secretFile is the setting of a file that holds a secret. If the secret comes from there, the file's path is put in from.
func secretFile(field *Secret, from *string, key string) setting {
	return newSetting(field, key+"_file", "", "FILE", "file that holds "+key, func(path string) (Secret, error) {
		if path == "" || *field != "" {
			return *field, nil
		}
		*from = path
		return readSecret(path)
	}).defaultShownAs("")
}

func readSecret(path string) (Secret, error) {
	content, err := os.ReadFile(path)
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return "", fmt.Errorf("cannot read the file: %w", fault.Err) // the secret itself may stand in place of its path
	} else if err != nil {
		return "", err
	}
	s := Secret(strings.TrimSpace(string(content)))
	if s == "" {
		return "", errors.New(path + " is empty")
	}
	return s, nil
}

// CurrentPassword returns the password as its file has it now, so that it can be changed with no restart.
// If there is no such file, or it cannot be read at the moment, it is Password.
func (r Redis) CurrentPassword() Secret {
	if current, err := readSecret(r.passwordFile); err == nil {
		return current
	}
	return r.Password
}
