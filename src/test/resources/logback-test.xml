<configuration>
  <appender name="error" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>%level %thread %msg%n</pattern></encoder>
  </appender>
  <root level="ERROR"><appender-ref ref="error"/></root>
</configuration>
