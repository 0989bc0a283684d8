<?xml version="1.0" encoding="UTF-8"?>
<!-- Keeps MATSim's log off the terminal in the comparison and the tests. A failure still throws. -->
<Configuration status="error">
  <Appenders>
    <Console name="terminal" target="SYSTEM_ERR"><PatternLayout pattern="%p %c{1}: %m%n"/></Console>
  </Appenders>
  <Loggers>
    <Root level="fatal"><AppenderRef ref="terminal"/></Root>
  </Loggers>
</Configuration>
