package settings

var WriteConfig = writeConfig
