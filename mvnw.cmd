@echo off
rem Runs Maven: the installed one if there is one, else the pinned release, downloaded once.
setlocal

where mvn >nul 2>nul
if errorlevel 1 goto pinned
call mvn %*
exit /b %errorlevel%

:pinned
for /f "usebackq tokens=1,* delims==" %%a in ("%~dp0.mvn\wrapper\maven-wrapper.properties") do set "%%a=%%b"
set "cache=%USERPROFILE%\.m2\wrapper\%distributionSha512Sum:~0,16%"
if exist "%cache%\bin\mvn.cmd" goto run

if defined MVNW_URL set "distributionUrl=%MVNW_URL%"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
if not exist "%cache%" mkdir "%cache%"
echo mvnw: downloading %distributionUrl% 1>&2
"%java%" "%~dp0.mvn\wrapper\Download.java" "%distributionUrl%" %distributionSha512Sum% "%cache%\maven.tar.gz" || exit /b 1
tar -xzf "%cache%\maven.tar.gz" -C "%cache%" --strip-components 1 || exit /b 1
del "%cache%\maven.tar.gz"

:run
call "%cache%\bin\mvn.cmd" %*
exit /b %errorlevel%
