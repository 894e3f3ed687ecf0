@echo off
rem Runs the command line. AFFECT_JAVA_OPTS goes to the JVM, and AFFECT_CLASS_PATH adds jars.
setlocal

set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
set "jars=%~dp0..\lib\*"
if defined AFFECT_CLASS_PATH set "jars=%jars%;%AFFECT_CLASS_PATH%"

set "options=--enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow"

"%java%" %options% %AFFECT_JAVA_OPTS% -cp "%jars%" org.affectstream.ops.cli.Affect %*
exit /b %errorlevel%
