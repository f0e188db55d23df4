@echo off
rem Starts the hms command. docs\commands.md lists the environment variables that it reads.
setlocal DisableDelayedExpansion
set "HMS_JAVA=java"
if not defined JAVA_HOME goto run
rem JAVA_HOME is often set with quotation marks.
set "HMS_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%HMS_JAVA%" goto missing

:run
"%HMS_JAVA%" "@%~dp0..\conf\jvm.options" %JAVA_OPTS% %HMS_JAVA_OPTS% -cp "%~dp0..\lib\hms.jar" org.hms.cli.Hms %*
if %ERRORLEVEL% equ 9009 goto missing
exit /b %ERRORLEVEL%

:missing
echo hms: Java was not found. Install Java 17 or later, and put it on the PATH or set JAVA_HOME to it. 1>&2
exit /b 2
