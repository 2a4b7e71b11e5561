@echo off
rem Starts stochrt. STOCHRT_OPTS adds options for Java.
setlocal
set "STOCHRT_JAVA=java"
if defined JAVA_HOME set "STOCHRT_JAVA=%JAVA_HOME%\bin\java.exe"
"%STOCHRT_JAVA%" %STOCHRT_OPTS% -jar "%~dp0..\lib\stochrt.jar" %*
exit /b %ERRORLEVEL%
