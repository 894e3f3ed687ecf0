@echo off
rem Runs the pinned Maven, downloaded once, or the installed one if that download fails.
rem docs/development.md explains MVNW_URL and MVNW_INSTALLED.
setlocal

if defined MVNW_INSTALLED goto installed
for /f "usebackq tokens=1,* delims==" %%a in ("%~dp0.mvn\wrapper\maven-wrapper.properties") do set "%%a=%%b"
set "cache=%USERPROFILE%\.m2\wrapper\%distributionSha512Sum:~0,16%"
if exist "%cache%\bin\mvn.cmd" goto pinned

if defined MVNW_URL set "distributionUrl=%MVNW_URL%"
set "fallback="
where mvn >nul 2>nul && set "fallback=yes"

rem With a Maven to fall back on, an address that failed is left alone for the rest of the day.
set "attempt=%date% %distributionUrl%"
set "failed=never"
if exist "%cache%\failed" set /p failed=<"%cache%\failed"
if defined fallback if "%failed:"=%"=="%attempt%" goto fallback

set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
if not exist "%cache%" mkdir "%cache%"
echo mvnw: downloading Maven from "%distributionUrl%" 1>&2
"%java%" "%~dp0.mvn\wrapper\Download.java" "%distributionUrl%" %distributionSha512Sum% "%cache%\maven.tar.gz" || goto failed
tar -xzf "%cache%\maven.tar.gz" -C "%cache%" --strip-components 1 || goto failed
del "%cache%\maven.tar.gz"

:pinned
call "%cache%\bin\mvn.cmd" %*
exit /b %errorlevel%

:failed
>"%cache%\failed" echo "%attempt%"
if defined fallback goto fallback
echo mvnw: could not get Maven; install Maven 3.8 or later, or set MVNW_URL 1>&2
exit /b 1

:fallback
echo mvnw: using the installed Maven, as the pinned one could not be downloaded; to try again before tomorrow, delete "%cache%\failed" 1>&2

:installed
call mvn %*
exit /b %errorlevel%
