module github.com/archipel/archipel

go 1.26
